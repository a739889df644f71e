using Twin.EndToEnd.Tests.ConsolePages;
using Twin.EndToEnd.Tests.Dashboards;
using Twin.EndToEnd.Tests.Service;
using Xunit.Sdk;
using Xunit.v3;

namespace Twin.EndToEnd.Tests;

/// <summary>
/// The tests of a collection run one after another. A long collection that began last would run on alone, with a core idle.
/// </summary>
internal sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        nameof(DrawnDemo),
        nameof(CrashTests),
        nameof(ComposeTests),
        nameof(DemoTests),
        nameof(ConsoleTests),
    ];

    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection => [.. testCollections.OrderBy(collection => RankOf(collection.TestCollectionDisplayName))];

    private static int RankOf(string collection) => Longest.TakeWhile(name => !collection.Contains(name, StringComparison.Ordinal)).Count();
}
