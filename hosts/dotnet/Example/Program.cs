// What a plug-in does: it passes the host's parts with their faces, paints them, follows an edit and reports.
// Each figure is printed beside the one that a pencil gives, and the program fails if they differ.

using System;
using System.Linq;
using System.Threading;
using Arest;

using var grid = new Grid(unit: 0.001);
ulong deck = grid.Add(new Part(Host.Plate(4000, 3000, 20)) { Name = "Deck" });
ulong pillar = grid.Add(new Part(Host.Rod(radius: 100, height: 2000))
{
    Name = "Pillar",
    Transform = [1, 0, 0, 2000, 0, 1, 0, 1500, 0, 0, 1, 20],
});

ulong epoxy = grid.AddProduct("Epoxy", solids: 0.8, can: 5, price: 9.5);
ulong primer = grid.AddSystem("Primer", new Coat(epoxy, dryFilm: 200) { Loss = 0.3 });
grid.SetCoating(pillar, primer);
grid.SetFaceCoating(pillar, Host.Top, grid.AddSystem("Masked"));

using var cancel = new CancellationTokenSource();
await grid.ComputeAsync(new Progress<double>(Host.ShowProgress), cancel.Token);
foreach (var warning in grid.Warnings()) Console.WriteLine(warning.Message);

// The pillar has only twelve facets, but its faces' true areas make it round.
double side = 2 * Math.PI * 0.1 * 2, litres = side * 0.2 / 0.8 / 0.7;
Show("The pillar's side, m2", grid.Area(new Query { Object = pillar, Face = Host.Side }) / 1e6, side);
Show("Litres", grid.Order().Litres, litres);
Show("Cost of one can", grid.Order().Cost, 5 * 9.5);
Show("Fillet weld, m", grid.Lengths().Fillet / 1e3, 24 * 0.1 * Math.Sin(Math.PI / 12));
Show("The deck's hidden area, m2", grid.Area(new Query { Object = deck, Kind = AreaKind.Hidden }) / 1e6, 0.03);
Show("Colours in the view", grid.Surface().Coatings.Distinct().Count(), 3);

// What if the pillar were taller? The copy takes the edit, and the grid keeps its answers.
using (var trial = grid.Clone())
{
    trial.SetShape(pillar, new Part(Host.Rod(100, 3000)) { Transform = [1, 0, 0, 2000, 0, 1, 0, 1500, 0, 0, 1, 20] });
    trial.Compute();
    Show("More litres if taller", trial.Order().Litres - grid.Order().Litres, litres / 2);
}

grid.WriteReport("pillar.html", new ReportOptions { Title = "Pillar on a deck", Lengths = true });
Console.WriteLine("Wrote pillar.html");

static void Show(string what, double? measured, double byHand)
{
    bool agrees = Math.Abs((measured ?? double.NaN) - byHand) <= 1e-6 * byHand;
    Console.WriteLine($"{what,-28} {measured,8:F3} {byHand,8:F3}{(agrees ? "" : "  DIFFERS")}");
    if (!agrees) Environment.ExitCode = 1;
}
