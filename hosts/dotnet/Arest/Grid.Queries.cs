using static Arest.Native;

namespace Arest;

// The first query of a kind after a compute can be long, as can any surface or report. Watch() makes them cancellable.
public sealed unsafe partial class Grid
{
    /// <summary>The area that a query selects. By default it is the whole paint area.</summary>
    public double Area(Query query = default) =>
        Ask<double>((pins, area) => arest_grid_query_area(Handle, query.Describe(pins), area));

    /// <summary>The edges and joints on the paint that a query selects. Each side of a line has half of it.</summary>
    public Lengths Lengths(Query query = default)
    {
        var found = new double[3];
        Call(pins => arest_grid_query_lengths(Handle, query.Describe(pins), pins.Array(found)));
        return new Lengths(found);
    }

    /// <summary>The surface that a query selects, with all that a host needs to colour its view.</summary>
    public Surface Surface(Query query = default) => Fetch<arest_surface, Surface>(
        (pins, result) => arest_grid_traced_surface(Handle, query.Describe(pins), result), found => new Surface(found));

    /// <summary>Every connected body of air: the outside first, and then by falling paint area.</summary>
    public Space[] Spaces() => Fetch<arest_spaces, Space[]>(
        (_, result) => arest_grid_spaces(Handle, result), found => Copy.Each(found.count, at => new Space(found, at)));

    /// <summary>The id of the space that a point is in. It holds until the model next changes.</summary>
    public ulong SpaceAt(double x, double y, double z) =>
        Ask<ulong>((pins, id) => arest_grid_space_at(Handle, pins.Array([x, y, z]), id));

    /// <summary>What did not stop a call, but may matter to the results. Show these to the user.</summary>
    public Warning[] Warnings() => Fetch<arest_warnings, Warning[]>(
        (_, result) => arest_grid_warnings(Handle, result),
        found => Copy.Each(found.count, at => new Warning(found, at)));

    /// <summary>A report, by default in JSON. It is in metres and litres, whatever the unit.</summary>
    public string Report(ReportOptions options = default) => Fetch<arest_text, string>(
        (pins, result) => arest_grid_report(Handle, options.Describe(pins), result), text => Copy.Text(text.utf8));

    /// <summary>Writes a report whole or not at all. By default the extension gives the format.</summary>
    public void WriteReport(string path, ReportOptions options = default) =>
        Call(pins => arest_grid_write_report(Handle, pins.Text(path), options.Describe(pins)));
}
