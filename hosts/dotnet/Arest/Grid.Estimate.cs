using System;
using System.Linq;
using static Arest.Native;

namespace Arest;

/// <summary>One coat of a system.</summary>
/// <param name="product">The id from <see cref="Grid.AddProduct"/>.</param>
/// <param name="dryFilm">The thickness when dry, in micrometres.</param>
public sealed class Coat(ulong product, double dryFilm)
{
    /// <summary>The share of the paint that never reaches the surface, from 0 to 0.99.</summary>
    public double Loss { get; set; }

    /// <summary>In metres, whatever the unit. With a width it is a stripe coat, along edges and welds.</summary>
    public double StripeWidth { get; set; }

    /// <summary>What is painted in an hour: square metres, or metres of a stripe.</summary>
    public double Rate { get; set; }

    internal arest_layer Describe() =>
        new() { product = product, dry_film = dryFilm, loss = Loss, width = StripeWidth, rate = Rate };
}

/// <summary>Says where a system goes: on the paint that passes all of its filters.</summary>
/// <remarks>Within a stage the later rule wins, and any rule wins over a system that was given directly.</remarks>
/// <param name="system">The id from <see cref="Grid.AddSystem"/>.</param>
public sealed class Rule(ulong system)
{
    /// <summary>Its name in reports.</summary>
    public string? Name { get; set; }

    /// <summary>The name of its stage. Stages add up.</summary>
    public string? Stage { get; set; }

    /// <summary>The ids of some objects.</summary>
    public ulong[]? Objects { get; set; }

    /// <summary>The least and the greatest height. Either may be infinite.</summary>
    public double[]? Heights { get; set; }

    /// <summary>The air that the paint touches.</summary>
    public Air Air { get; set; }

    /// <summary>For <see cref="Air.Around"/>, three numbers for each point.</summary>
    public double[] Points { get; set; } = [];

    /// <summary>Where the normal points.</summary>
    public Facing Facing { get; set; }

    internal unsafe arest_rule* Describe(Pins pins) => pins.One(new arest_rule
    {
        system = system,
        name = pins.Text(Name),
        stage = pins.Text(Stage),
        objects = pins.Array(Objects),
        object_count = (nuint)(Objects?.Length ?? 0),
        heights = pins.Numbers(Heights, 2, "heights"),
        air = (uint)Air,
        points = pins.Numbers(Points, (Points.Length + 2) / 3 * 3, "list of points"),
        point_count = (nuint)Points.Length / 3,
        facings = Facing == Facing.Any ? 0 : 1u << (int)Facing,
    });
}

public sealed unsafe partial class Grid
{
    /// <summary>Adds a paint, with the litres in a can and the price of a litre, and returns its id.</summary>
    public ulong AddProduct(string name, double solids, double? can = null, double? price = null) =>
        Ask<ulong>((pins, id) =>
        {
            var product = new arest_product { name = pins.Text(name), solids = solids };
            (product.can, product.price) = (Figure(can), Figure(price));
            return arest_grid_add_product(Handle, &product, id);
        });

    /// <summary>Adds a paint system, and returns its id as a coating. One without coats is a mask.</summary>
    public ulong AddSystem(string name, params Coat[] coats) => Ask<ulong>((pins, id) =>
    {
        var layers = (arest_layer**)pins.Array([.. coats.Select(coat => (IntPtr)pins.One(coat.Describe()))]);
        var system = new arest_system { name = pins.Text(name), layers = layers, layer_count = (nuint)coats.Length };
        return arest_grid_add_system(Handle, &system, id);
    });

    /// <summary>Adds a rule after the others.</summary>
    public void AddRule(Rule rule) => Call(pins => arest_grid_add_rule(Handle, rule.Describe(pins), null));

    /// <summary>Gives a part a system; 0 takes it away.</summary>
    public void SetCoating(ulong id, ulong system) => Call(_ => arest_grid_set_coating(Handle, id, system));

    /// <summary>Gives a face a system, which wins over its part's; 0 takes it away.</summary>
    public void SetFaceCoating(ulong id, int face, ulong system) =>
        Call(_ => arest_grid_set_face_coating(Handle, id, (uint)face, system));

    /// <summary>Runs a job file on what the grid holds, and computes.</summary>
    public void RunJob(string path) =>
        Call(pins => arest_grid_run_job(Handle, pins.One(new arest_job { path = pins.Text(path) }), null));

    /// <summary>The litres, cans and cost of the paint that a query selects.</summary>
    public Order Order(Query query = default) => Fetch<arest_order, Order>(
        (pins, result) => arest_grid_query_order(Handle, query.Describe(pins), 1, result), found => new Order(found));

    // C takes 0 for a figure that is not known, and -1 for zero.
    private static double Figure(double? value) => value switch
    {
        null => 0,
        0 => -1,
        < 0 => throw new ArgumentOutOfRangeException(nameof(value), value, "A product's figures cannot be negative."),
        _ => value.Value,
    };
}
