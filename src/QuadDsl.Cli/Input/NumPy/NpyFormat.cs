namespace QuadDsl.Cli.Input;

/// <summary>
/// What the reader and the writer of .npy files share. As numpy.lib.format defines it, a file has the magic
/// string, a major and a minor version, the header's length, the header as a Python dictionary, and the data.
/// </summary>
internal static class NpyFormat
{
    /// <summary>
    /// A plain array has no place for names, but its header is Python, so ours go in a comment there.
    /// NumPy ignores it; with it, the tool knows the weights when it reads its own file again.
    /// </summary>
    public const string NamesComment = "# columns: ";

    /// <summary>The major and the minor version take a byte each.</summary>
    public const int VersionBytes = 2;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The bytes that give the header's length, least significant first.</summary>
    public static int LengthBytes(int majorVersion) => majorVersion == 1 ? sizeof(ushort) : sizeof(int);
}
