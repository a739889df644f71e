using System.Text.Json;
using Twin.Testing;

namespace Twin.Benchmarks.Speed;

/// <summary>The peer for ingest: a Node-RED flow that sets each sample against a polynomial and writes batches to InfluxDB.</summary>
internal static class NodeRed
{
    public const string ClientId = "node-red";

    // It fills the fields that Twin writes for these signals, by far simpler rules.
    private const string Function = """
        const [, farm, turbine] = msg.topic.split('/');
        const { time, ...fields } = msg.payload;
        const state = context.get('state') ?? { batch: [], nacelles: {} };
        context.set('state', state);
        const wind = fields.wind_speed_ms;
        fields.curve_kw = wind > 3.5 ? Math.min(2050, POLYNOMIAL.reduceRight((sum, factor) => sum * wind + factor, 0)) : 0;
        fields.expected_kw = fields.curve_kw * 288.15 / (273.15 + fields.temperature_c);
        if (fields.curve_kw > 0 && fields.power_kw > 0) fields.deviation_pct = 100 * (fields.power_kw / fields.curve_kw - 1);
        fields.yaw_travel_deg = Math.abs((fields.nacelle_position_deg - (state.nacelles[turbine] ?? fields.nacelle_position_deg) + 540) % 360 - 180);
        fields.yaw_moves = fields.yaw_travel_deg > 1 ? 1 : 0;
        fields.duration_s = 600;
        fields.state = fields.power_kw > 0 ? 'normal' : fields.curve_kw > 0 ? 'stopped' : 'calm';
        state.nacelles[turbine] = fields.nacelle_position_deg;
        state.batch.push({ measurement: 'turbine_10min', tags: { farm, turbine }, fields, timestamp: Date.parse(time) });
        return state.batch.length < 5000 ? null : { payload: state.batch.splice(0) };
        """;

    private static readonly string Packages = Path.Combine(Path.GetTempPath(), "twin-benchmark-node-red");

    public static Task InstallAsync() =>
        Workload.RunAsync(
            "npm",
            "install",
            "--no-audit",
            "--no-fund",
            "--prefix",
            Packages,
            "node-red@4.1",
            "node-red-contrib-influxdb@0.7"
        );

    public static ChildProcess Start(TempFolder folder, int brokerPort, int influxPort, string polynomialJson)
    {
        folder.Write(
            "flows.json",
            JsonSerializer.Serialize(
                new object[]
                {
                    new { id = "tab", type = "tab" },
                    new
                    {
                        id = "broker",
                        type = "mqtt-broker",
                        broker = "127.0.0.1",
                        port = brokerPort,
                        clientid = ClientId,
                        protocolVersion = "4",
                        cleansession = false,
                        autoUnsubscribe = false,
                    },
                    new
                    {
                        id = "db",
                        type = "influxdb",
                        hostname = "127.0.0.1",
                        port = influxPort,
                        protocol = "http",
                        database = "wind",
                        influxdbVersion = "1.x",
                    },
                    new
                    {
                        id = "in",
                        z = "tab",
                        type = "mqtt in",
                        broker = "broker",
                        topic = "wind/+/+/telemetry",
                        qos = "1",
                        datatype = "json",
                        wires = (string[][])
                            [
                                ["twin"],
                            ],
                    },
                    new
                    {
                        id = "twin",
                        z = "tab",
                        type = "function",
                        func = Function.Replace("POLYNOMIAL", polynomialJson, StringComparison.Ordinal),
                        outputs = 1,
                        wires = (string[][])
                            [
                                ["out"],
                            ],
                    },
                    new
                    {
                        id = "out",
                        z = "tab",
                        type = "influxdb batch",
                        influxdb = "db",
                        precision = "ms",
                    },
                }
            )
        );
        var settings = folder.Write(
            "settings.js",
            $"module.exports = {JsonSerializer.Serialize(new
        {
            flowFile = "flows.json",
            httpAdminRoot = false,
            httpNodeRoot = false,
            uiHost = "127.0.0.1",
            telemetry = new { enabled = false },
            nodesDir = Path.Combine(Packages, "node_modules", "node-red-contrib-influxdb"),
        })};"
        );
        return new ChildProcess(
            Prerequisite.Program("node"),
            [Path.Combine(Packages, "node_modules", "node-red", "red.js"), "--userDir", folder.Path, "--settings", settings]
        );
    }
}
