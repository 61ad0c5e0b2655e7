using static Arest.Native;

namespace Arest;

public sealed unsafe partial class Grid
{
    /// <summary>Adds a part, and returns its id. Of flush faces, the one that was added first is painted.</summary>
    public ulong Add(Part part) => Ask<ulong>((pins, id) => arest_grid_add(Handle, part.Describe(pins), id));

    /// <summary>Stores a mesh that many parts are to be instances of, and returns its id.</summary>
    public ulong AddMesh(Mesh mesh) => Ask<ulong>((pins, id) => arest_grid_add_mesh(Handle, mesh.Describe(pins), id));

    /// <summary>Forgets a stored mesh. Its instances stay.</summary>
    public void RemoveMesh(ulong id) => Call(_ => arest_grid_remove_mesh(Handle, id));

    /// <summary>Gives a part the mesh, transform and skin of another. Its id, rank, name and paint stay.</summary>
    public void SetShape(ulong id, Part shape) => Call(pins => arest_grid_set_shape(Handle, id, shape.Describe(pins)));

    /// <summary>Moves a part, by a transform as in <see cref="Part.Transform"/>. Null is the identity.</summary>
    public void SetTransform(ulong id, double[]? transform) =>
        Call(pins => arest_grid_set_transform(Handle, id, pins.Numbers(transform, 12, nameof(transform))));

    /// <summary>Changes what a part does.</summary>
    public void SetRole(ulong id, Role role) => Call(_ => arest_grid_set_role(Handle, id, (uint)role));

    /// <summary>Removes a part for good. One that may come back is better made <see cref="Role.Absent"/>.</summary>
    public void Remove(ulong id) => Call(_ => arest_grid_remove(Handle, id));
}
