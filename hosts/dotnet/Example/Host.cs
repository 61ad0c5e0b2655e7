using System;
using System.Collections.Generic;
using System.Linq;
using Arest;

/// <summary>Stands for the CAD program, which facets its parts and knows their faces.</summary>
static class Host
{
    public const int Bottom = 1, Side = 2, Top = 3;

    public static Mesh Plate(double length, double width, double thickness) =>
        Prism([(0, 0), (length, 0), (length, width), (0, width)], thickness, withFaces: false);

    public static Mesh Rod(double radius, double height)
    {
        var turns = Enumerable.Range(0, 12).Select(step => step * Math.PI / 6);
        var rod = Prism([.. turns.Select(turn => (radius * Math.Cos(turn), radius * Math.Sin(turn)))], height, true);
        rod.FaceAreas = [Math.PI * radius * radius, 2 * Math.PI * radius * height, Math.PI * radius * radius];
        return rod;
    }

    public static void ShowProgress(double share) => Console.Error.Write(share < 1 ? $"{share:P0}\r" : "");

    static Mesh Prism((double X, double Y)[] outline, double height, bool withFaces)
    {
        List<int> triangles = [], faces = [];
        void Add(int face, params int[] corners)
        {
            triangles.AddRange(corners);
            faces.Add(face);
        }

        // Each corner has a lower vertex, and then an upper one.
        for (int at = 0; at < 2 * outline.Length; at += 2)
        {
            int next = (at + 2) % (2 * outline.Length);
            Add(Side, at, next, next + 1);
            Add(Side, at, next + 1, at + 1);
            if (at == 0 || next == 0) continue;
            Add(Bottom, 0, next, at);
            Add(Top, 1, at + 1, next + 1);
        }
        var vertices = outline.SelectMany(corner => new[] { corner.X, corner.Y, 0, corner.X, corner.Y, height });
        return new Mesh([.. vertices], [.. triangles]) { Faces = withFaces ? [.. faces] : null };
    }
}
