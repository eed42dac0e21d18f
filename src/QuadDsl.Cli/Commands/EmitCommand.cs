using System.CommandLine;
using QuadDsl.Cli.Compiling;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Commands;

/// <summary><c>quaddsl emit</c>: the generator's output for a declaration.</summary>
internal sealed class EmitCommand : ToolCommand
{
    private readonly DeclarationOptions declaration;
    private readonly Option<string> output;

    public EmitCommand(Terminal terminal)
        : base("emit", "Print the C# that is generated for a declaration.", terminal)
    {
        declaration = new DeclarationOptions(this);
        output = CommonOptions.AddOutput(this);
    }

    public override string Examples => """
        quaddsl emit --measure "x ~ Lebesgue(0, 1)" --basis "x^n * ln(x) for n in 0..p" --set p=5
        quaddsl emit Spaces.cs --class SingularHermite --out SingularHermite.g.cs
        """;

    protected override void Run(ParseResult parsed)
    {
        var destination = new Destination(parsed.GetValue(output), Terminal);
        var request = declaration.Read(parsed, Terminal);
        var (code, warnings) = Compiler.Generate(request.ToSources(), request.ClassName, Terminal.Cancellation);
        Terminal.Error.Write(warnings);
        destination.WriteText(writer => writer.Write(code));
    }
}
