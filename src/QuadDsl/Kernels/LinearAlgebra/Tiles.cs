using System.Runtime.InteropServices;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>Work on a tile of columns, in whichever arithmetic <see cref="Tiles"/> picks.</summary>
internal interface ITileWork
{
    void Run<T>(int start, int count)
        where T : struct, ILanes<T>;
}

/// <summary>Cuts the columns of tables into tiles that stay in the first-level cache, at the widest vector width.</summary>
internal static class Tiles
{
    /// <summary>The columns of a tile: 64 rows of them take 32 KB.</summary>
    public const int Width = 64;

    /// <summary>Runs the work on each tile. It also covers the padding, which the caller must clear again.</summary>
    public static void ForEach<TWork>(int columns, TWork work)
        where TWork : ITileWork, allows ref struct
    {
        for (int start = 0; start < columns; start += Width)
        {
            int count = Math.Min(Width, columns - start);
            if (Lanes.Width == Lanes.Widest)
            {
                work.Run<Lanes512>(start, count);
            }
            else if (Lanes.Width > 1)
            {
                work.Run<LanesVector>(start, count);
            }
            else
            {
                work.Run<Scalar>(start, count);
            }
        }
    }

    /// <summary>So many columns from <paramref name="start"/> on, as vectors. The last may reach into the padding.</summary>
    public static Rows<T> View<T>(this Matrix matrix, int start, int count)
        where T : struct, ILanes<T>
    {
        int width = Lanes.Count<T>();
        var data = matrix.Data;
        var vectors = MemoryMarshal.Cast<double, T>(data[Math.Min(start, data.Length)..]);
        return new Rows<T>(vectors, matrix.Stride / width, (count + width - 1) / width);
    }
}
