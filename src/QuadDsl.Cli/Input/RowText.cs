namespace QuadDsl.Cli.Input;

/// <summary>
/// The rows of a file as Sep must see them: the sampled lines and then the rest, with no quotes in
/// comments, where one would swallow the rows after it, and no tabs where any blank separates.
/// </summary>
internal sealed class RowText(string sampled, TextReader rest, char separator) : TextReader
{
    private int position;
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
        int count = Math.Min(buffer.Length, sampled.Length - position);
        sampled.AsSpan(position, count).CopyTo(buffer);
        position += count;
        buffer = buffer[..(count + rest.ReadBlock(buffer[count..]))];
        if (separator == ' ')
        {
            buffer.Replace('\t', ' ');
        }

        // Without a quote there is nothing to change, and only the last line matters to the next call.
        foreach (ref char c in buffer[(buffer.Contains('"') ? 0 : Math.Max(0, buffer.LastIndexOfAny('\r', '\n')))..])
        {
            state = c is '\r' or '\n' ? State.LineStart
                : state != State.LineStart || c is ' ' or '\t' ? state
                : Cells.IsCommentMark(c) ? State.Comment
                : State.Row;
            c = state == State.Comment && c == '"' ? ' ' : c;
        }

        return buffer.Length;
    }
}
