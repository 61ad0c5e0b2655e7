// Tests of what the wrapper adds to the C interface. Each method of Tests is one.

using System;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Threading;
using System.Threading.Tasks;
using Arest;

foreach (var test in typeof(Tests).GetMethods(BindingFlags.Public | BindingFlags.Static))
{
    Console.WriteLine(test.Name);
    using var grid = new Grid();
    test.Invoke(null, [grid]);
}

static class Tests
{
    public static void EveryDeclaredFunctionIsInTheLibrary(Grid _) => Marshal.PrelinkAll(typeof(Native));

    public static void FailuresAreExceptions(Grid grid)
    {
        var error = Throws<ArestException>(() => grid.Remove(7));
        Require(error.Status == Status.NotFound && error.Message.Contains("7"));
        grid.Add(Cube());
        Require(Throws<ArestException>(() => grid.Area()).Status == Status.NotComputed);
        var rod = Host.Rod(1, 1);
        rod.FaceAreas![2] = -1;
        Require(Throws<ArestException>(() => grid.AddMesh(rod)).Message.Contains("face 3"));
        var negative = new Mesh(new double[9], [0, 1, -1]);
        Require(Throws<ArestException>(() => grid.AddMesh(negative)).Status == Status.InvalidGeometry);
        Require(Throws<ArestException>(() => new Grid(unit: -1)).Status == Status.InvalidArgument);
    }

    public static void ShortArraysNeverReachTheLibrary(Grid grid)
    {
        Throws<ArgumentException>(() => grid.AddMesh(new Mesh(new double[8], [0, 1, 2])));
        Throws<ArgumentException>(() => grid.AddMesh(new Mesh(new double[9], [0, 1, 2]) { Faces = [] }));
        Throws<ArgumentException>(() => grid.SetTransform(grid.Add(Cube()), new double[16]));
        Throws<ArgumentException>(() => grid.AddRule(new Rule(1) { Heights = [0] }));
        Throws<ArgumentException>(() => grid.AddRule(new Rule(1) { Points = [0, 0] }));
        Throws<ArgumentException>(() => grid.WriteReport("a.json\0.html"));
    }

    public static void TextsAndPathsAreUnicode(Grid grid)
    {
        var cube = Host.Plate(1, 1, 1);
        grid.Add(new Part(cube) { Name = "Däck 甲板", Assembly = { "Блок" }, Attributes = { ["grade"] = "Å36" } });
        grid.Compute();
        var options = new ReportOptions { Title = "🚢", GroupBy = ["grade"] };
        grid.WriteReport("甲板.json", options);
        foreach (var report in new[] { grid.Report(options), File.ReadAllText("甲板.json") })
            Require(new[] { "Däck 甲板", "Блок", "Å36", "🚢", "groups" }.All(report.Contains));
    }

    public static void InstancesAndEdits(Grid grid)
    {
        ulong mesh = grid.AddMesh(Host.Plate(1, 1, 1));
        ulong first = grid.Add(new Part(mesh)), second = grid.Add(new Part(mesh));
        grid.RemoveMesh(mesh);
        double Area()
        {
            grid.Compute();
            return grid.Area(new Query { Object = second });
        }

        grid.SetTransform(second, [1, 0, 0, 1.01, 0, 1, 0, 0, 0, 0, 1, 0]);
        Near(Area(), 6);
        grid.SetTolerance(0.02);
        Near(Area(), 5);
        grid.SetRole(first, Role.Absent);
        Near(Area(), 6);
    }

    public static void ASurfaceTracesItsTriangles(Grid grid)
    {
        var rod = Host.Rod(1, 1);
        ulong id = grid.Add(new Part(rod)), masked = grid.AddSystem("masked");
        grid.SetFaceCoating(id, Host.Top, masked);
        grid.Compute();
        var surface = grid.Surface();
        Require(surface.Triangles.Length == 3 * surface.Objects.Length && surface.Objects.All(each => each == id));
        Require(surface.SourceTriangles.Distinct().Count() == rod.Faces!.Length);
        Require(surface.Faces.SequenceEqual(surface.SourceTriangles.Select(source => rod.Faces[source])));
        Require(surface.Coatings.SequenceEqual(surface.Faces.Select(face => face == Host.Top ? masked : 0)));
        Require(surface.Spaces.All(space => space == Native.AREST_SPACE_OUTSIDE));
        var top = grid.Surface(new Query { Face = Host.Top, Object = id });
        Require(top.Vertices.Length > 0 && top.Vertices.Where((_, at) => at % 3 == 2).All(z => z == 1));
        Require(grid.Surface(new Query { Kind = AreaKind.Hidden }).Triangles.Length == 0);
    }

    public static void RulesAndJobsPaintATank(Grid grid)
    {
        // Six cubes close a seventh of air.
        foreach (int side in new[] { -1, 1 })
            foreach (var (x, y, z) in new[] { (side, 0, 0), (0, side, 0), (0, 0, side) })
                grid.Add(new Part(Host.Plate(1, 1, 1)) { Transform = [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z] });
        ulong free = grid.AddProduct("sample", solids: 0.5, price: 0);
        ulong system = grid.AddSystem("lining", new Coat(free, 100) { Rate = 2 });
        double[] inside = [0.5, 0.5, 0.5];
        grid.AddRule(new Rule(system) { Air = Air.Around, Points = inside, Facing = Facing.Side, Heights = [0, 0.5] });
        grid.Compute();
        var tank = grid.Spaces().Single(space => space.Id == grid.SpaceAt(0.5, 0.5, 0.5));
        Near(tank.PaintArea, 6);
        Near(tank.Volume, 1);
        var order = grid.Order();
        Near(order.Litres, 0.4);
        Near(order.Hours!.Value, 1);
        Require(order.Cost == 0 && order.Products.Single().Product == free && order.Products[0].Cans is null);

        File.WriteAllText("job.toml", """
            format = 1
            product.alkyd = { solids = "50%" }
            system.all.coats = [{ product = "alkyd", film = "50um" }]
            paint = [{ system = "all" }]
            """);
        grid.RunJob("job.toml");
        Near(grid.Order().Litres, 3.6);
    }

    public static void WarningsNameTheirObject(Grid grid)
    {
        var mesh = new Mesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0]);
        ulong id = grid.Add(new Part(mesh) { Name = "inside out" });
        grid.Compute();
        var warning = grid.Warnings().Single(each => each.Kind == WarningKind.Repaired);
        Require(warning.Object == id && warning.Message.Contains("inside out"));
    }

    public static void ATokenCancelsARunningCompute(Grid grid)
    {
        MakeEndless(grid);
        using var cancel = new CancellationTokenSource();
        var progress = new Calling(share => { if (share > 0) cancel.Cancel(); });
        var task = grid.ComputeAsync(progress, cancel.Token);
        Throws<OperationCanceledException>(task.GetAwaiter().GetResult);
        Require(task.IsCanceled);
        ArestException.ThrowIfFailed(Native.arest_grid_set_method(grid.Handle, Native.AREST_METHOD_EXACT));
        double last = 0;
        grid.Compute(new Calling(share => last = share));
        Require(last == 1);
        Near(grid.Area(), 6);
    }

    public static void ACancelledWaitLeavesAnotherThreadsCallAlone(Grid grid)
    {
        MakeEndless(grid);
        using CancellationTokenSource first = new(), second = new();
        using var started = new ManualResetEventSlim();
        var running = grid.ComputeAsync(new Calling(share => { if (share > 0) started.Set(); }), first.Token);
        started.Wait();
        Throws<OperationCanceledException>(() => grid.Compute(new Calling(_ => second.Cancel()), second.Token));
        Require(Task.WaitAny([running], 200) < 0);
        first.Cancel();
        Throws<OperationCanceledException>(running.GetAwaiter().GetResult);
    }

    public static void AGridDisposedDuringACallLivesUntilItEnds(Grid grid)
    {
        MakeEndless(grid);
        int reports = 0;
        Throws<TimeoutException>(() => grid.Compute(new Calling(share =>
        {
            if (share > 0) grid.Dispose();
            if (share > 0 && ++reports == 2) throw new TimeoutException();
        })));
        Require(grid.Handle.IsClosed);
        Throws<ObjectDisposedException>(() => grid.Area());
    }

    /// <summary>Its compute would go on far longer than any test.</summary>
    static unsafe void MakeEndless(Grid grid)
    {
        grid.Add(Cube());
        var options = new Native.arest_crofton_options { lines = 1ul << 34 };
        ArestException.ThrowIfFailed(Native.arest_grid_set_method(grid.Handle, Native.AREST_METHOD_CROFTON));
        ArestException.ThrowIfFailed(Native.arest_grid_set_crofton(grid.Handle, &options));
    }

    static Part Cube() => new(Host.Plate(1, 1, 1));

    static void Require(bool condition)
    {
        if (!condition) throw new InvalidOperationException("The condition does not hold.");
    }

    static void Near(double value, double expected)
    {
        if (!(Math.Abs(value - expected) <= 1e-9 * expected))
            throw new InvalidOperationException($"{value} is not {expected}.");
    }

    static T Throws<T>(Action action) where T : Exception
    {
        try { action(); }
        catch (T error) { return error; }
        throw new InvalidOperationException($"No {typeof(T).Name} was thrown.");
    }

    /// <summary>Unlike Progress, it calls at once and on the same thread.</summary>
    sealed class Calling(Action<double> action) : IProgress<double>
    {
        public void Report(double share) => action(share);
    }
}
