using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using QuadDsl.CodeFixes;

namespace QuadDsl.Generators.Tests.Diagnostics;

public class CodeFixTests
{
    private const string Attributes = "[Measure(\"x ~ Uniform(0, 1)\"), Basis(\"1\")]";

    [Theory]
    [InlineData($"// A comment.\n{Attributes}\npartial class S;")]
    [InlineData($"{Attributes} internal sealed partial record class S;")]
    [InlineData($"static partial class A {{ readonly partial struct B {{ {Attributes} partial record S; }} }}")]
    public async Task AddsEachMissingPartial(string mended)
    {
        string broken = mended.Replace("partial ", "");
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddDocument(workspace.AddProject("User", LanguageNames.CSharp).Id, "File0.cs", SourceText.From(broken));
        var fix = new AddPartialCodeFix();
        var diagnostic = new Build(broken).Diagnostics[0];
        var actions = new List<CodeAction>();
        Assert.Contains(diagnostic.Id, fix.FixableDiagnosticIds);

        await fix.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        Assert.Equal(mended, (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString());
        Assert.NotEmpty(new Build(mended).Emit());
    }
}
