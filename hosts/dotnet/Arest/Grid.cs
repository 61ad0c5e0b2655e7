using System;
using System.Threading;
using System.Threading.Tasks;
using static Arest.Native;

namespace Arest;

/// <summary>A model, its settings and its results. Add parts, compute, then ask for areas.</summary>
/// <remarks>
/// After any change, queries fail until the next compute. A call that fails throws an <see cref="ArestException"/> and
/// changes nothing. Calls from several threads take turns. Lengths are in the model's unit, and areas in its square.
/// </remarks>
public sealed unsafe partial class Grid : IDisposable
{
    private const int ProgressMilliseconds = 50, CancelMilliseconds = 2;

    // The library's calls take turns by themselves. This lock lets a cancel know whose turn it is.
    private readonly object turn = new();

    /// <summary>An empty grid, whose unit is so many metres: 0.001 for millimetres.</summary>
    public Grid(double unit = 1)
    {
        // The declarations may have fields that an earlier library would refuse, and functions that it lacks.
        if (arest_version() < AREST_VERSION)
            throw new ArestException(Status.Unsupported, $"the library is too old; use {AREST_VERSION} or later");
        ArestException.ThrowIfFailed(arest_grid_create(out var handle));
        Handle = handle;
        Call(_ => arest_grid_set_unit(Handle, unit));
    }

    private Grid(GridHandle handle) => Handle = handle;

    /// <summary>For the functions of <see cref="Native"/> that this class leaves out.</summary>
    public GridHandle Handle { get; }

    /// <summary>An independent grid with the same results. The two share what does not change.</summary>
    public Grid Clone()
    {
        GridHandle? copy = null;
        Call(_ => arest_grid_clone(Handle, out copy));
        return new Grid(copy!);
    }

    /// <summary>Frees the grid's memory and threads, as soon as no call is running.</summary>
    public void Dispose() => Handle.Dispose();

    /// <summary>Sets the widest gap that is too narrow to paint. The default is 0.1 mm.</summary>
    public void SetTolerance(double length) => Call(_ => arest_grid_set_tolerance(Handle, length));

    /// <summary>Measures the model. After edits, it redoes only what they can reach.</summary>
    public void Compute(IProgress<double>? progress = null, CancellationToken token = default) =>
        Watch(() => { Call(_ => arest_grid_compute(Handle)); return 0; }, progress, token);

    /// <summary>Like <see cref="Compute"/>, without holding up the caller.</summary>
    public Task ComputeAsync(IProgress<double>? progress = null, CancellationToken token = default) =>
        Task.Run(() => Compute(progress, token), token);

    /// <summary>Makes any call on this grid with progress, from 0 to 1, and with a way to cancel it.</summary>
    /// <remarks>
    /// The call runs on a thread of its own, and progress is reported on the caller's. An exception from
    /// <paramref name="progress"/> cancels the call too.
    /// </remarks>
    /// <exception cref="OperationCanceledException">The token stopped the call.</exception>
    public T Watch<T>(Func<T> call, IProgress<double>? progress = null, CancellationToken token = default)
    {
        token.ThrowIfCancellationRequested();
        if (Monitor.IsEntered(turn) || (progress is null && !token.CanBeCanceled)) return call();
        var state = new object();
        bool started = false, running = false, abandoned = false;
        var task = Task.Factory.StartNew(() =>
        {
            lock (turn)
            {
                lock (state) started = running = !abandoned;
                try { return running ? call() : throw new OperationCanceledException(token); }
                finally { lock (state) running = false; }
            }
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        try
        {
            double reported = 0;
            do
            {
                double share = 0;
                lock (state) if (running) arest_grid_progress(Handle, &share);
                // It reads 1 between the stages of a call, and before the first has begun.
                progress?.Report(reported = share < 1 ? Math.Max(reported, share) : reported);
            } while (Task.WaitAny([task], ProgressMilliseconds, token) < 0);
        }
        catch (Exception error)
        {
            lock (state) abandoned = true;
            // A cancel that comes before the library's call has begun is lost, so it is repeated.
            while (started && Task.WaitAny([task], CancelMilliseconds) < 0)
                lock (state) if (running) arest_grid_cancel(Handle);
            // A call that ended all the same may have changed the grid, so its result is not thrown away.
            if (error is not OperationCanceledException || task.Status != TaskStatus.RanToCompletion) throw;
        }
        var result = task.GetAwaiter().GetResult();
        progress?.Report(1);
        return result;
    }

    private delegate Status Asking<T>(Pins pins, T* answer) where T : unmanaged;

    private delegate Status Fetching<T>(Pins pins, T** result) where T : unmanaged;

    private void Call(Func<Pins, Status> call)
    {
        using var pins = new Pins();
        lock (turn) ArestException.ThrowIfFailed(call(pins));
    }

    private T Ask<T>(Asking<T> call) where T : unmanaged
    {
        var answer = new T[1];
        Call(pins => call(pins, pins.Array(answer)));
        return answer[0];
    }

    private TCopy Fetch<T, TCopy>(Fetching<T> call, Func<T, TCopy> copy) where T : unmanaged
    {
        var result = (T*)Ask<IntPtr>((pins, place) => call(pins, (T**)place));
        try { return copy(*result); }
        finally { arest_free(result); }
    }
}
