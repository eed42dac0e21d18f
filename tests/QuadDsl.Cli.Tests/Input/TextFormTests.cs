using System.Text;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Tests.Input;

public sealed class TextFormTests
{
    private const string Clean = "x,y,weight\n0.5,-1.25,0.001\n2,3.5,4\n";
    private static readonly double[] Cells = [0.5, -1.25, 0.001, 2, 3.5, 4];

    [Theory]
    [InlineData(Clean)]
    [InlineData("x,y,weight\r\n0.5,-1.25,0.001\r\n2,3.5,4")]
    [InlineData("x,y,weight\r0.5,-1.25,0.001\r2,3.5,4\r")]
    [InlineData("x\ty\tweight\n0.5\t-1.25\t0.001\n2\t3.5\t4\n")]
    [InlineData("x\ty\tweight\n0,5\t-1,25\t0,001\n2\t3,5\t4\n")]
    [InlineData("x;y;weight\n0,5;-1,25;1,0E-03\n2;3,5;4\n")]
    [InlineData("x;y;weight\n0.5;-1.25;0.001\n2;3.5;4\n")]
    [InlineData("sep=;\nx;y;weight\n0,5;-1,25;0,001\n2;3,5;4\n")]
    [InlineData("x|y|weight\n0.5|-1.25|0.001\n2|3.5|4\n")]
    [InlineData("  x     y \t weight\n  0.5  -1.25  0.001 \n  2\t3.5   4\n")]
    [InlineData("x y weight\n0,5 -1,25 0,001\n2 3,5 4\n")]
    [InlineData("x , y , weight\n0.5, -1.25 , 0.001\n2, +3.5, 4.\n")]
    [InlineData("\"x\",\"y\",\"weight\"\n\"0.5\",\"-1.25\",\"0.001\"\n\"2\",\"3.5\",\"4\"\n")]
    [InlineData("x,y,weight\n\"0,5\",\"-1,25\",\"0,001\"\n2,\"3,5\",4\n")]
    [InlineData("X,Y,WEIGHT\n.5,\u22121.25,1e-3\n2,3.5,4\n")]
    [InlineData("Weight,x,y\n0.001,0.5,-1.25\n4,2,3.5\n")]
    [InlineData("# x y weight\n5.0e-01 -1.25e+00 1.0e-03\n2.0e+00 3.5e+00 4.0e+00\n")]
    [InlineData("# x y weight\n0.5,-1.25,0.001\n2,3.5,4\n")]
    [InlineData("# made on Monday\n# columns: x, y, weight\n# in SI units\n0.5 -1.25 0.001\n2 3.5 4\n")]
    [InlineData("x y weight\n5.0D-1 -1.25d0 1.0D-3\n0.2+001 0.35Q+01 4.0D+00\n")]
    [InlineData("\n\nx,y,weight\n\n0.5,-1.25,0.001\n,,\n   \n2,3.5,4\n\n\u001a")]
    [InlineData("# a 5\" pipe\nx,y,weight\n# \"adapted\n0.5,-1.25,0.001\n% note\n#9,9,9\n2,3.5,4\n# end\n")]
    [InlineData("Survey of 3 May, 2024\nx,y,weight\n0.5,-1.25,0.001\n2,3.5,4\n")]
    [InlineData("Survey,,\nPoints,2,\n,,\nx,y,weight\n0.5,-1.25,0.001\n2,3.5,4\n")]
    [InlineData("My own points\nx y weight\n0.5 -1.25 0.001\n2 3.5 4\n")]
    [InlineData("x\ty\tweight\tSite of origin\n0.5\t-1.25\t0.001\tRun 12 of 300\n2\t3.5\t4\t\n")]
    [InlineData("x,y,weight,\n0.5,-1.25,0.001,\n2,3.5,4,\n")]
    [InlineData(",x,y,weight\n0,0.5,-1.25,0.001\n1,2,3.5,4\n")]
    [InlineData("\"\",\"x\",\"y\",\"weight\"\n\"a\",0.5,-1.25,0.001\n\"b\",2,3.5,4\n")]
    [InlineData("x,y,weight\n0.5,-1.25,0.001\n\ufeffx,y,weight\n2,3.5,4\n")]
    public void EveryFormGivesTheSameNumbers(string text)
    {
        var reading = Reading.Of(text);
        Assert.Equal(["x", "y"], reading.Names.Select(ColumnNames.Key));
        Assert.Equal(Cells, reading.Cells);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void EveryEncodingGivesTheSameNames(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] preamble = mark ? encoding.GetPreamble() : [];
        var reading = Reading.Of([.. preamble, .. encoding.GetBytes(Clean.Replace("y", "Höhe", StringComparison.Ordinal))]);
        Assert.Equal(["x", "Höhe"], reading.Names);
        Assert.Equal(Cells, reading.Cells);
    }

    [Fact]
    public void ColumnNumbersAsAHeaderAreNotTakenQuietly()
    {
        Assert.Contains("--header-line 1", Reading.Of("0,1\n0.5,0.25\n").Notes, StringComparison.Ordinal);
        Assert.Equal("", Reading.Of("0,1\n2,3\n").Notes);
    }

    [Fact]
    public void ANamedCodePageIsUsed() =>
        Assert.Equal(["вес"], Reading.Of([0xe2, 0xe5, 0xf1, .. "\n1\n"u8], new() { Encoding = "windows-1251" }).Names);

    [Theory]
    [InlineData("1,2\n3,4\n", "x1 x2", new[] { 1.0, 2, 3, 4 })]
    [InlineData("1 234\n5 678\n", "x1 x2", new[] { 1.0, 234, 5, 678 })]
    [InlineData("Some points\n1.5,2\n3,4\n", "x1 x2", new[] { 1.5, 2, 3, 4 })]
    [InlineData("Points of run 3\n1.5 2\n3 4\n", "x1 x2", new[] { 1.5, 2, 3, 4 })]
    [InlineData("# saved by a script\n1.5 2\n", "x1 x2", new[] { 1.5, 2 })]
    [InlineData("exported,2024-05-03\n1.5,2\n3,4\n", "x1 x2", new[] { 1.5, 2, 3, 4 })]
    [InlineData("0.5\n  1.5\n", "x1", new[] { 0.5, 1.5 })]
    [InlineData("t\n0,5\n1,25\n", "t", new[] { 0.5, 1.25 })]
    [InlineData("a;b\n1,234;5\n", "a b", new[] { 1.234, 5 })]
    [InlineData("a;b\n1.234,5;1 000,5\n", "a b", new[] { 1234.5, 1000.5 })]
    [InlineData("a,b\n\"1,234.5\",\"1,000,000\"\n", "a b", new[] { 1234.5, 1e6 })]
    [InlineData("\"a\nb\",c\n1,2\n", "a\nb c", new[] { 1.0, 2 })]
    public void ShapesAreToldApart(string text, string names, double[] cells)
    {
        var reading = Reading.Of(text);
        Assert.Equal(names.Split(' '), reading.Names);
        Assert.Equal(cells, reading.Cells);
    }

    [Fact]
    public void ColumnsAreChosenByNameOrNumber()
    {
        const string Text = "id,Mass,\"Depth (m)\",x\n\"a, \"\"b\"\"\nc\",2,3,4\nd,5,6,7\n";
        Assert.Equal([4, 3, 2, 7, 6, 5], Reading.Of(Text, new() { Columns = ["X", "depth_m"], Weight = "mass" }).Cells);
        Assert.Equal([3, 4, 6, 7], Reading.Of(Text, new() { Columns = ["3"], Weight = "4" }).Cells);
        Assert.Equal(["x", "y", "weight"], Reading.Of(Clean, new() { Weight = "none" }).Names);
    }

    [Fact]
    public void FlagsSettleWhatIsAmbiguous()
    {
        Assert.Equal([1234, 5], Reading.Of("a;b\n1.234;5\n", new() { DecimalMark = ',' }).Cells);
        Assert.Equal([1.234, 5], Reading.Of("a;b\n1.234;5\n", new() { DecimalMark = '.' }).Cells);
        Assert.Equal([0.05, 1.5], Reading.Of("0,05\n1,5\n", new() { DecimalMark = ',' }).Cells);
        Assert.Equal([0.5, 2], Reading.Of("0,1\n0.5,2\n", new() { HeaderLine = 1 }).Cells);
        Assert.Equal([1, 2], Reading.Of("1:2\n", new() { Separator = ':' }).Cells);
        Assert.Equal(["x1", "x2"], Reading.Of("# my points\n1 2\n", new() { HeaderLine = 0 }).Names);
    }

    [Fact]
    public void WhatIsSkippedIsSaid()
    {
        string notes = Reading.Of("Survey\n,x,w,site\n0,1,2,a\n# one was wrong\n2,3,4,b\n").Notes;
        Assert.Contains("line 1 is skipped as a title ('Survey')", notes);
        Assert.Contains("column 1 has no name", notes);
        Assert.Contains("columns that are not read: site", notes);
        Assert.Contains("1 comment line is skipped", notes);
        Assert.Contains("the column w is read as a variable", notes);
    }

    [Theory]
    [InlineData("x,y\n1,2\n3,NaN\n", "line 3, column 2 (y): 'NaN' is not a finite number")]
    [InlineData("x,y\nNA,NA\n1,2\n", "line 2, column 1 (x): 'NA' is not a finite number")]
    [InlineData("nan nan\n1 2\n3 4\n", "line 1, column 1: 'nan' is not a finite number")]
    [InlineData("x,y\n1,2\n#N/A,4\n", "line 3, column 1 (x): '#N/A' is not a finite number")]
    [InlineData("x;y\n1;2\n#WERT!;4\n", "line 3, column 1 (x): '#WERT!' is not a number")]
    [InlineData("x,y\n1,2\n-inf,4\n", "line 3, column 1 (x): '-inf' is not a finite number")]
    [InlineData("x,y\n1,1e999\n", "line 2, column 2 (y): '1e999' is too large")]
    [InlineData("x,y\n1,2\n\n,4\n", "line 4, column 1 (x): the cell is empty")]
    [InlineData("x,y\n1,\n3,4\n", "line 2, column 2 (y): the cell is empty")]
    [InlineData("1,\n3,4\n5,6\n", "line 1, column 2: the cell is empty")]
    [InlineData("x\n1\n\"\"\n2\n", "line 3, column 1 (x): the cell is empty")]
    [InlineData("x,y\n1,2\n3\n", "line 3, column 2 (y): the row is ragged: it has 1 cell, but the header on line 1 has 2")]
    [InlineData("x,y\n1,2\n3,4,5\n", "line 3, column 3: the row is ragged")]
    [InlineData("x,y,weight\n1,2\n3,4\n", "line 2, column 3 (weight): the row is ragged")]
    [InlineData("x y weight\n1 2\n3 4\n", "line 2, column 3 (weight): the row is ragged")]
    [InlineData("1 2\n3 4 5\n6 7 8\n", "line 1, column 3: the row is ragged")]
    [InlineData("1.O,2\n3,4\n5,6\n", "line 1, column 1: '1.O' is not a number")]
    [InlineData("oops 2\n3 4\n5 6\n", "line 1, column 1: 'oops' is not a number")]
    [InlineData("1.O\n3\n5\n", "line 1, column 1: '1.O' is not a number")]
    [InlineData("x,y\nfoo,bar\n1,2\n", "line 2, column 1 (x): 'foo' is not a number")]
    [InlineData("x,y\n1,2\nTotal,2\n", "line 3, column 1 (x): 'Total' is not a number")]
    [InlineData("x,y\n1,2\n3,4e\n", "line 3, column 2 (y): '4e' is not a number")]
    [InlineData("x,y\n1,2\n3,-\n", "line 3, column 2 (y): '-' is not a number")]
    [InlineData("x,y\n1,2\n3,1.2.3\n", "line 3, column 2 (y): '1.2.3' is not a number")]
    [InlineData("x,y\n1,2\n3,50%\n", "line 3, column 2 (y): '50%' is not a number")]
    [InlineData(
        "x,mass\n1,5 kg\n2,6 kg\n",
        "line 2, column 2 (mass): '5 kg' is not a number. To leave out a column of text, give --columns")]
    [InlineData("x,weight\n1,2\n3,-4\n", "line 3, column 2 (weight): the weight -4 is negative")]
    [InlineData("x,y\n\"1,234\",2\n", "line 2, column 1 (x): '1,234' is ambiguous")]
    [InlineData("x;y\n0,5;2\n1.234;2\n", "line 3, column 1 (x): '1.234' is ambiguous")]
    [InlineData("0,5\n1,05\n", "line 2: '1,05' is ambiguous")]
    [InlineData("x,x\n1,2\n", "the column x occurs twice")]
    [InlineData("x,weight,Weight\n1,2,3\n", "do not make one weight")]
    [InlineData("weight\n1\n", "no column of coordinates")]
    [InlineData("\n \n", "is empty")]
    [InlineData("PK\u0003\u0004", "is a workbook or an archive")]
    public void ABrokenFileIsRefusedWithThePlace(string text, string message) => Assert.Contains(message, Reading.Refusal(text));

    [Theory]
    [InlineData("x,note\n1,5\" pipe\n2,6\" pipe\n3,none\n", "line 2, column 2 (note): the quote in '5\" pipe' is not closed")]
    [InlineData("x,note\n1,\"open\n2,b\n", "line 2, column 2 (note): the quote in '\"open' is not closed")]
    [InlineData("colour,x\nred,1\n#ff0000,2\n", "line 3, column 1 (colour): '#ff0000' is ambiguous")]
    public void TextThatIsNotReadCannotHideARow(string text, string message) =>
        Assert.Contains(message, Reading.Refusal(text, new() { Columns = ["x"] }));

    [Fact]
    public void LinesAreCountedFarPastTheSample()
    {
        string rows = string.Concat(Enumerable.Repeat("1.5,2\r\n# it's 5\" wide\r\n\r\n", 30_000));
        Assert.Contains("line 90002, column 2 (y)", Reading.Refusal($"x,y\r\n{rows}1,?\r\n"));
    }
}
