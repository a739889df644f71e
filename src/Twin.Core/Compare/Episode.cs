namespace Twin.Core.Compare;

/// <summary>A time in which something was wrong, in days since 1970.</summary>
/// <param name="RaisedDay">The day that gave enough evidence.</param>
/// <param name="ClearedDay">The day that showed that it was over, or null.</param>
internal readonly record struct Episode(int OnsetDay, int RaisedDay, int? ClearedDay)
{
    /// <summary>The first day after it.</summary>
    public int UntilDay => ClearedDay + 1 ?? int.MaxValue;
}

/// <summary>The episodes of one figure, in order. Only the last can be open.</summary>
internal sealed class Episodes : List<Episode>
{
    public bool IsOpen => this is [.., { ClearedDay: null }];

    /// <summary>Clears the one that is open, or else raises one with that onset.</summary>
    public void Turn(int onsetDay, int day)
    {
        if (IsOpen)
        {
            this[^1] = this[^1] with { ClearedDay = day };
        }
        else
        {
            Add(new Episode(onsetDay, day, null));
        }
    }
}
