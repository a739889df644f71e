using Twin.EndToEnd.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]
[assembly: AssemblyFixture(typeof(SharedInflux))]
[assembly: TestCollectionOrderer(typeof(LongestFirst))]
