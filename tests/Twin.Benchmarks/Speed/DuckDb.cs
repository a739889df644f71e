namespace Twin.Benchmarks.Speed;

/// <summary>The peer for reading: DuckDB on all cores, which only sums each signal of a CSV file by turbine and day.</summary>
internal static class DuckDb
{
    private const string Script = """
        const [library, file] = process.argv.slice(1);
        require(library).DuckDBInstance.create().then(async instance => {
          const connection = await instance.connect();
          const sums = await connection.runAndReadAll(
            "SELECT turbine, epoch_ms(time) // 86400000 AS day, " + "sum(COLUMNS('_(ms|kw|deg|rpm|c)$')) FROM read_csv($1) GROUP BY ALL", [file]);
          console.log(sums.currentRowCount);
        });
        """;

    private static readonly string Packages = Path.Combine(Path.GetTempPath(), "twin-benchmark-duckdb");

    public static Task InstallAsync() =>
        Workload.RunAsync("npm", "install", "--no-audit", "--no-fund", "--prefix", Packages, "@duckdb/node-api@1.5.6-r.1");

    /// <summary>It prints the number of turbine-days.</summary>
    public static string[] Command(string file) =>
        ["node", "-e", Script, Path.Combine(Packages, "node_modules", "@duckdb", "node-api"), file];
}
