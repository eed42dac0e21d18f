namespace QuadDsl.Cli.Notation;

/// <summary>Words that flags, messages, tables and plots share.</summary>
internal static class Wording
{
    public static string SamplerName(Sampler sampler) => sampler.ToString().ToLowerInvariant();

    /// <summary>A count with its noun: 1 node, 2 nodes.</summary>
    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A user's text with a space for each control character, which could upset a terminal or a picture.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
