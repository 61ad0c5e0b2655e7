// What queries return. Each holds its own copy, and stays valid whatever becomes of the grid.

using static Arest.Native;

namespace Arest;

/// <summary>The length of each kind of crease. A mitre counts both as an edge and as a butt.</summary>
public sealed class Lengths
{
    internal Lengths(double[] found) => (Edge, Fillet, Butt) = (found[0], found[1], found[2]);

    /// <summary>Of convex edges and free borders.</summary>
    public double Edge { get; }

    /// <summary>Where two bodies meet in a corner.</summary>
    public double Fillet { get; }

    /// <summary>Where two bodies meet in line.</summary>
    public double Butt { get; }
}

/// <summary>Triangles in the model's coordinates, counter-clockwise seen from outside.</summary>
public sealed class Surface
{
    internal unsafe Surface(arest_surface found)
    {
        Vertices = Copy.Array(found.xyz, 3 * found.vertex_count);
        Triangles = Copy.Array((int*)found.indices, 3 * found.triangle_count);
        Objects = Copy.Array(found.objects, found.triangle_count);
        SourceTriangles = Copy.Array((int*)found.source_triangles, found.triangle_count);
        Faces = Copy.Array((int*)found.faces, found.triangle_count);
        Coatings = Copy.Array(found.coatings, found.triangle_count);
        Spaces = Copy.Array(found.spaces, found.triangle_count);
    }

    /// <summary>Three numbers for each vertex.</summary>
    public double[] Vertices { get; }

    /// <summary>Three indices for each triangle.</summary>
    public int[] Triangles { get; }

    /// <summary>For each triangle, the id of its object.</summary>
    public ulong[] Objects { get; }

    /// <summary>For each, the index of the triangle in its object's mesh that it is a part of, or -1.</summary>
    public int[] SourceTriangles { get; }

    /// <summary>For each, the number of its face.</summary>
    public int[] Faces { get; }

    /// <summary>For each that is painted the id of its system, and otherwise 0.</summary>
    public ulong[] Coatings { get; }

    /// <summary>For each that is painted the id of its space, and otherwise 0.</summary>
    public ulong[] Spaces { get; }
}

/// <summary>A connected body of air.</summary>
public sealed class Space
{
    internal unsafe Space(arest_spaces found, int at) => (Id, PaintArea, Volume, Point) =
        ((ulong)at + 1, found.paint_areas[at], found.volumes[at], Copy.Array(found.points + 3 * at, 3));

    /// <summary>It holds until the model next changes.</summary>
    public ulong Id { get; }

    /// <summary>The paint area that it touches.</summary>
    public double PaintArea { get; }

    /// <summary>Of its air. That of the outside is infinite.</summary>
    public double Volume { get; }

    /// <summary>Three numbers for a point in it.</summary>
    public double[] Point { get; }
}

/// <summary>What did not stop a call, but may matter to the results.</summary>
public sealed class Warning
{
    internal unsafe Warning(arest_warnings found, int at) =>
        (Kind, Object, Message) = ((WarningKind)found.kinds[at], found.objects[at], Copy.Text(found.messages[at]));

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The id of the object concerned, or 0.</summary>
    public ulong Object { get; }

    /// <summary>A sentence for the user.</summary>
    public string Message { get; }
}

/// <summary>What some paint takes in all. A figure is null if a product that is used lacks what it needs.</summary>
public sealed class Order
{
    internal unsafe Order(arest_order found)
    {
        (Litres, Cost, Hours) = (found.litres, Copy.Known(found.cost), Copy.Known(found.hours));
        Products = Copy.Each(found.product_count, at => new Purchase(*found.products[at]));
    }

    /// <summary>Of all coats.</summary>
    public double Litres { get; }

    /// <summary>Of whole cans.</summary>
    public double? Cost { get; }

    /// <summary>Of the work that has a rate.</summary>
    public double? Hours { get; }

    /// <summary>What is needed of each product that is used.</summary>
    public Purchase[] Products { get; }
}

/// <summary>What is needed of one product.</summary>
public sealed class Purchase
{
    internal Purchase(arest_purchase found) => (Product, Litres, Cans, Cost) =
        (found.product, found.litres, (long?)Copy.Known(found.cans), Copy.Known(found.cost));

    /// <summary>The product's id.</summary>
    public ulong Product { get; }

    /// <summary>The litres that are used.</summary>
    public double Litres { get; }

    /// <summary>Null if the product has no can.</summary>
    public long? Cans { get; }

    /// <summary>Null if the product has no price.</summary>
    public double? Cost { get; }
}
