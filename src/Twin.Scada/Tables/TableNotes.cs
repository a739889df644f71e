namespace Twin.Scada.Tables;

/// <summary>Tells the user what was decided about tables. What holds for many files of a folder is said for the first.</summary>
internal sealed class TableNotes(Action<string> note)
{
    private readonly HashSet<string> said = [];

    public void Say(Table table, params IEnumerable<string> texts)
    {
        foreach (var text in texts.Where(text => !said.Contains(text)))
        {
            said.Add(text);
            note(SafeText.ForTerminal($"{table.Name}: {text}"));
        }
    }
}
