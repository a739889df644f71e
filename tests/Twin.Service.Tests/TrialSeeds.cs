namespace Twin.Service.Tests;

/// <summary>
/// The seeds of a trial on random cases. The first third run in every <c>dotnet test</c>, and the rest with the long trials.
/// </summary>
internal static class TrialSeeds
{
    public static IEnumerable<TheoryDataRow<int>> UpTo(int count)
    {
        for (var seed = 1; seed <= count; seed++)
        {
            var row = new TheoryDataRow<int>(seed);
            if (seed > count / 3)
            {
                row.Traits["Kind"] = ["Trial"];
            }

            yield return row;
        }
    }
}
