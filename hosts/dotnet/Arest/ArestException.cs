using System;

namespace Arest;

/// <summary>A call failed, and changed nothing. The message names the cause and the cure.</summary>
public sealed class ArestException(Status status, string message) : Exception(message)
{
    /// <summary>The kind of failure.</summary>
    public Status Status { get; } = status;

    /// <summary>Throws unless a call of <see cref="Native"/> that this thread has just made succeeded.</summary>
    public static unsafe void ThrowIfFailed(Status status)
    {
        if (status != Status.Ok) throw new ArestException(status, Copy.Text(Native.arest_last_error()));
    }
}
