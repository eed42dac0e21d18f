using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// The triangular factor of a table too wide to hold: a sequential tall-skinny QR (TSQR), transposed. Householder
/// reflections take [Lower | block] to [Lower | 0], so Lower · Lowerᵀ = Σ block · blockᵀ holds after every block.
/// The Gram matrix is never formed, as that would square the condition number.
/// </summary>
internal sealed class Triangularizer(int rows)
{
    /// <summary>The columns absorbed at a time, few enough to stay in the cache.</summary>
    private const int ChunkColumns = 512;

    /// <summary>
    /// Each absorption rounds the whole factor, so after this many chunks it is merged into a second one, and starts afresh.
    /// A merge costs as much as absorbing a column for each row, so the interval grows with the rows to keep that below 1/32.
    /// </summary>
    private readonly int chunksPerMerge = 48 + (rows / 16);

    private readonly int panelWidth = Reflectors.PanelWidth(rows);
    private readonly Reflectors reflectors = new(Reflectors.PanelWidth(rows));

    /// <summary>One panel of the factor's columns, followed by the columns being absorbed.</summary>
    private readonly Matrix work = new(0, 0);

    /// <summary>The factor of the chunks since the last merge.</summary>
    private readonly Matrix recent = new(rows, rows);

    /// <summary>The factor of the chunks before that, if there are any.</summary>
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
        for (int first = 0; first < block.Columns; first += ChunkColumns)
        {
            Absorb(recent, block.Slice(0, rows, first, Math.Min(ChunkColumns, block.Columns - first)));
            recentChunks++;
            if (recentChunks == chunksPerMerge)
            {
                MergeRecent();
            }
        }
    }

    private void MergeRecent()
    {
        earlier ??= new Matrix(rows, rows);
        Absorb(earlier, recent);
        recent.Data.Clear();
        recentChunks = 0;
    }

    /// <summary>Reflects [lower | columns] to [lower | 0].</summary>
    [MethodImpl(Lanes.Hot)]
    private void Absorb(Matrix lower, Window columns)
    {
        work.Reshape(rows, panelWidth + columns.Columns);
        for (int row = 0; row < rows; row++)
        {
            columns.Row(row).CopyTo(work.Row(row)[panelWidth..]);
        }

        for (int first = 0; first < rows; first += panelWidth)
        {
            ReflectPanel(lower, first, Math.Min(panelWidth, rows - first));
        }
    }

    /// <summary>Zeroes some rows of the new columns. Those reflections touch only the factor's columns of the same indices.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ReflectPanel(Matrix lower, int first, int count)
    {
        for (int row = first; row < rows; row++)
        {
            work.Row(row)[..panelWidth].Clear();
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
            int upToDiagonal = Math.Min(count, row - first + 1);
            work.Row(row)[..upToDiagonal].CopyTo(lower.Row(row)[first..]);
        }
    }
}
