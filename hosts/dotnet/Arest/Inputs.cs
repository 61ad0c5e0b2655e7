using System;
using System.Collections.Generic;
using System.Linq;
using static Arest.Native;

namespace Arest;

/// <summary>Triangles, counter-clockwise seen from outside. They may be dirty. The grid copies the arrays.</summary>
/// <param name="vertices">Three numbers for each vertex.</param>
/// <param name="triangles">Three indices for each triangle, counting from 0.</param>
public sealed class Mesh(double[] vertices, int[] triangles)
{
    /// <summary>For each triangle, the face of the B-rep that it belongs to, counting from 1.</summary>
    public int[]? Faces { get; set; }

    /// <summary>The true area of each face, to which its facets' areas are scaled.</summary>
    public double[]? FaceAreas { get; set; }

    internal unsafe arest_mesh_desc* Describe(Pins pins)
    {
        if (vertices.Length % 3 != 0 || triangles.Length % 3 != 0)
            throw new ArgumentException("A mesh needs three numbers for each vertex and for each triangle.");
        if (Faces is not null && Faces.Length != triangles.Length / 3)
            throw new ArgumentException($"There are {Faces.Length} face numbers for {triangles.Length / 3} triangles.");
        return pins.One(new arest_mesh_desc
        {
            vertices = pins.Array(vertices),
            vertex_count = (nuint)vertices.Length / 3,
            indices = pins.Array(triangles),
            triangle_count = (nuint)triangles.Length / 3,
            faces = (uint*)pins.Array(Faces),
            face_areas = pins.Array(FaceAreas),
            face_count = (nuint)(FaceAreas?.Length ?? 0),
        });
    }
}

/// <summary>An object or a zone to be added.</summary>
public sealed class Part
{
    private readonly Mesh? mesh;
    private readonly ulong instanceOf;

    /// <summary>A part with triangles of its own.</summary>
    public Part(Mesh mesh) => this.mesh = mesh;

    /// <summary>An instance of a mesh from <see cref="Grid.AddMesh"/>.</summary>
    public Part(ulong instanceOf) => this.instanceOf = instanceOf;

    /// <summary>What places it: twelve numbers, three rows of four, with the translation last in each.</summary>
    public double[]? Transform { get; set; }

    /// <summary>Whether it is a solid or a sheet.</summary>
    public Skin Skin { get; set; }

    /// <summary>What it does.</summary>
    public Role Role { get; set; }

    /// <summary>Its name in reports and warnings.</summary>
    public string? Name { get; set; }

    /// <summary>The names of the assemblies that it stands in, outermost first.</summary>
    public List<string> Assembly { get; } = [];

    /// <summary>Texts by key, such as its GUID or its profile.</summary>
    public Dictionary<string, string> Attributes { get; } = [];

    internal unsafe arest_object_desc* Describe(Pins pins) => pins.One(new arest_object_desc
    {
        mesh = mesh is null ? null : mesh.Describe(pins),
        instance_of = instanceOf,
        transform = pins.Numbers(Transform, 12, "transform"),
        skin = (uint)Skin,
        role = (uint)Role,
        name = pins.Text(Name),
        assembly = pins.Texts(Assembly),
        attributes = pins.Texts(Attributes.SelectMany(pair => new[] { pair.Key, pair.Value })),
    });
}

/// <summary>Chooses a part of the surface. A filter that is left at its default lets everything through.</summary>
public struct Query
{
    /// <summary>Paint, gross or hidden area.</summary>
    public AreaKind Kind { get; set; }

    /// <summary>The id of an object.</summary>
    public ulong Object { get; set; }

    /// <summary>The number of a face of that object.</summary>
    public int Face { get; set; }

    /// <summary>The id of a zone.</summary>
    public ulong Zone { get; set; }

    /// <summary>The id of a space, or <see cref="AREST_SPACE_ENCLOSED"/>.</summary>
    public ulong Space { get; set; }

    /// <summary>The id of a coating or a system, or <see cref="AREST_UNCOATED"/>.</summary>
    public ulong Coating { get; set; }

    /// <summary>Where the normal points.</summary>
    public Facing Facing { get; set; }

    internal readonly unsafe arest_query* Describe(Pins pins) => pins.One(new arest_query
    {
        kind = (uint)Kind,
        @object = Object,
        face = (ulong)Face,
        zone = Zone,
        space = Space,
        coating = Coating,
        facing = (uint)Facing,
    });
}

/// <summary>What a report holds beside its totals, objects, estimate and warnings.</summary>
public struct ReportOptions
{
    /// <summary>The name of the model.</summary>
    public string? Title { get; set; }

    /// <summary>Its form.</summary>
    public ReportFormat Format { get; set; }

    /// <summary>Whether every space is listed.</summary>
    public bool Spaces { get; set; }

    /// <summary>Whether the lengths of edges and joints are given.</summary>
    public bool Lengths { get; set; }

    /// <summary>What to sum the objects by, each "assembly" or the key of an attribute.</summary>
    public string[]? GroupBy { get; set; }

    internal readonly unsafe arest_report_options* Describe(Pins pins) => pins.One(new arest_report_options
    {
        title = pins.Text(Title),
        format = (uint)Format,
        spaces = Spaces ? 1u : 0,
        lengths = Lengths ? 1u : 0,
        group_by = pins.Texts(GroupBy),
    });
}
