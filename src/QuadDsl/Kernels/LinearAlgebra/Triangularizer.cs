using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>The triangular factor of a table too wide to hold, by Householder reflections: Lower · Lowerᵀ = Σ block · blockᵀ.</summary>
internal sealed class Triangularizer(int rows)
{
    /// <summary>The columns absorbed at a time, few enough to stay in the cache.</summary>
    private const int Chunk = 512;

    private readonly int panel = Reflectors.CapacityFor(rows);
    private readonly Reflectors reflectors = new(Reflectors.CapacityFor(rows));
    private readonly Matrix work = new(0, 0), recent = new(rows, rows);

    /// <summary>Each absorption rounds the whole factor, so many are summed in two stages.</summary>
    private Matrix? earlier;
    private int recentChunks;

    /// <summary>The factor of all blocks so far, with a nonnegative diagonal. It changes with the next block.</summary>
    public Matrix Lower
    {
        get
        {
            if (earlier is not null)
            {
                Absorb(recent, earlier);
                earlier = null;
            }

            Reflectors.MakeDiagonalPositive(recent);
            return recent;
        }
    }

    public void Absorb(Matrix block)
    {
        Window.Require(block.Rows == rows);
        for (int first = 0; first < block.Columns; first += Chunk)
        {
            Absorb(recent, block.Slice(0, rows, first, Math.Min(Chunk, block.Columns - first)));
            if (++recentChunks == 48 + (rows / 16))
            {
                Absorb(earlier ??= new(rows, rows), recent);
                recent.Data.Clear();
                recentChunks = 0;
            }
        }
    }

    /// <summary>Reflects [lower | columns] to [lower | 0]. A panel's reflections touch only its own columns of the factor.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Absorb(Matrix lower, Window columns)
    {
        work.Reshape(rows, panel + columns.Columns);
        for (int row = 0; row < rows; row++)
        {
            columns.Row(row).CopyTo(work.Row(row)[panel..]);
        }

        for (int first = 0; first < rows; first += panel)
        {
            int count = Math.Min(panel, rows - first);
            for (int row = first; row < rows; row++)
            {
                work.Row(row)[..panel].Clear();
                lower.Row(row).Slice(first, count).CopyTo(work.Row(row));
            }

            reflectors.Restart(work.Columns);
            for (int i = 0; i < count; i++)
            {
                reflectors.Apply(work.Row(first + i));
                reflectors.Add(work.Row(first + i), i);
            }

            reflectors.Apply(work.Slice(first + count, rows - first - count, 0, work.Columns));
            for (int row = first; row < rows; row++)
            {
                work.Row(row)[..Math.Min(count, row - first + 1)].CopyTo(lower.Row(row)[first..]);
            }
        }
    }
}
