using System.Text.Json;

namespace QuadDsl.Cli.Tests.Acceptance;

/// <summary>A command line with its right answer, from a closed form or from integration to 30 digits.</summary>
internal sealed record AcceptanceCase(string Name, string Topic, string[] Args)
{
    public static AcceptanceCase[] All { get; } = JsonSerializer.Deserialize<AcceptanceCase[]>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Acceptance", "cases.json")), JsonSerializerOptions.Web)!;

    /// <summary>For a command that must fail: its exit code.</summary>
    public int? Exit { get; init; }

    /// <summary>For a command that must fail: a pattern that its message matches.</summary>
    public string Says { get; init; } = "";

    /// <summary>For a command that prints JSON: members that it must have.</summary>
    public Dictionary<string, JsonElement>? Json { get; init; }

    /// <summary>The most nodes allowed.</summary>
    public int Nodes { get; init; }

    /// <summary>The fewest nodes allowed.</summary>
    public int Least { get; init; } = 1;

    /// <summary>The bound on Σ |w| where weights may have any sign; otherwise they must be positive.</summary>
    public double? Kappa { get; init; }

    /// <summary>A condition that every node meets.</summary>
    public string Inside { get; init; } = "1";

    /// <summary>Each is an expression, then the real and perhaps the imaginary part of the functional's value on it.</summary>
    public JsonElement[][] Probes { get; init; } = [];

    /// <summary>The bound on |Q(f) − value| / max(|value|, Σ |w f|).</summary>
    public double Tolerance { get; init; }

    public int Seeds { get; init; } = 1;

    /// <summary>Given only for a case that takes too long for a test.</summary>
    public int? Seconds { get; init; }
}
