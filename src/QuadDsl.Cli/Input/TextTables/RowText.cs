namespace QuadDsl.Cli.Input;

/// <summary>
/// The rows of a file as Sep must see them: the sampled lines and then the rest, with no quotes in
/// comments, where one would swallow the rows after it, and no tabs where any blank separates.
/// </summary>
internal sealed class RowText(string sampled, TextReader rest, char separator) : TextReader
{
    private int sampledPosition;
    private State state = State.LineStart;

    private enum State
    {
        LineStart,
        Comment,
        Row,
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int fromSample = Math.Min(buffer.Length, sampled.Length - sampledPosition);
        sampled.AsSpan(sampledPosition, fromSample).CopyTo(buffer);
        sampledPosition += fromSample;
        int fromRest = rest.ReadBlock(buffer[fromSample..]);

        var text = buffer[..(fromSample + fromRest)];
        if (separator == Cells.Blanks)
        {
            text.Replace('\t', ' ');
        }

        BlankQuotesInComments(text);
        return text.Length;
    }

    private void BlankQuotesInComments(Span<char> text)
    {
        // Without a quote there is nothing to change, and only the last line matters to the next call.
        int start = text.Contains('"') ? 0 : Math.Max(0, text.LastIndexOfAny('\r', '\n'));
        foreach (ref char c in text[start..])
        {
            if (c is '\r' or '\n')
            {
                state = State.LineStart;
            }
            else if (state == State.LineStart && c is not (' ' or '\t'))
            {
                state = Lines.IsCommentMark(c) ? State.Comment : State.Row;
            }
            else if (state == State.Comment && c == '"')
            {
                c = ' ';
            }
        }
    }
}
