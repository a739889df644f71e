using Twin.EndToEnd.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]
[assembly: TestCollectionOrderer(typeof(LongestFirst))]
