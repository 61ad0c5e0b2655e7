using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace Arest;

/// <summary>Keeps a call's arguments in place until the call is over. Null stays null.</summary>
internal sealed unsafe class Pins : IDisposable
{
    private readonly List<GCHandle> pinned = [];

    public T* Array<T>(T[]? items) where T : unmanaged
    {
        if (items is null) return null;
        pinned.Add(GCHandle.Alloc(items, GCHandleType.Pinned));
        return (T*)pinned[pinned.Count - 1].AddrOfPinnedObject();
    }

    public T* One<T>(T item) where T : unmanaged => Array([item]);

    public double* Numbers(double[]? numbers, int count, string name) => numbers is null || numbers.Length == count
        ? Array(numbers)
        : throw new ArgumentException($"The {name} has {numbers.Length} numbers; give {count}.", name);

    public byte* Text(string? text)
    {
        if (text is null) return null;
        if (text.IndexOf('\0') >= 0) throw new ArgumentException("A text has a zero character, which would end it.");
        return Array(Encoding.UTF8.GetBytes(text + '\0'));
    }

    /// <summary>A list that ends in a null pointer.</summary>
    public byte** Texts(IEnumerable<string>? texts) => texts is null
        ? null
        : (byte**)Array([.. texts.Select(text => (IntPtr)Text(text ?? "")), IntPtr.Zero]);

    public void Dispose() => pinned.ForEach(handle => handle.Free());
}

/// <summary>Copies what the library returns, so that it can be freed at once.</summary>
internal static unsafe class Copy
{
    public static T[] Array<T>(T* items, nuint count) where T : unmanaged
    {
        var copy = new T[items == null ? 0 : checked((int)count)];
        long bytes = (long)copy.Length * sizeof(T);
        fixed (T* start = copy) Buffer.MemoryCopy(items, start, bytes, bytes);
        return copy;
    }

    public static T[] Each<T>(nuint count, Func<int, T> item) =>
        [.. Enumerable.Range(0, checked((int)count)).Select(item)];

    public static double? Known(double figure) => double.IsNaN(figure) ? null : figure;

    public static string Text(byte* text)
    {
        int length = 0;
        while (text[length] != 0) length = checked(length + 1);
        return Encoding.UTF8.GetString(text, length);
    }
}
