using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Twin.EndToEnd.Tests.Service;

public sealed class ApiTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_limit_above_a_thousand_lists_all_that_was_rejected()
    {
        using var broker = await Mosquitto.StartAsync();
        using var twin = await HostedTwin.StartAsync(broker.Url);
        using var publisher = new ChildProcess(
            Prerequisite.Program("mosquitto_pub"),
            ["-L", $"{broker.Url}/wind/north/T1/telemetry", "-q", "1", "-l"]
        );
        var payloads = Enumerable.Range(0, 1234).Select(number => $"bad {number}").ToList();
        payloads.ForEach(publisher.Input.WriteLine);
        await publisher.FinishAsync();
        payloads.Reverse();

        await Eventually.PassesAsync(async () =>
            Assert.Equal(
                payloads,
                (await twin.GetAsync("/api/rejected?limit=10000")).AsArray().Select(message => (string)message!["payload"]!)
            )
        );
        Assert.Equal(
            payloads[..250],
            (await twin.GetAsync("/api/rejected?limit=250")).AsArray().Select(message => (string)message!["payload"]!)
        );
    }

    [Fact]
    public async Task Every_bad_request_is_told_why()
    {
        using var twin = await HostedTwin.StartAsync();
        (string Method, string Path, int Status, string Reason)[] requests =
        [
            ("GET", "rejected?limit=many", 400, "limit must be a whole number"),
            ("GET", "rejected?limit=-1", 400, "limit must be a whole number"),
            ("GET", "alerts?limit=99999999999", 400, "limit must be a whole number"),
            ("GET", "alerts?open=yes", 400, "open must be true or false"),
            ("GET", "actions?limti=5", 400, "The parameters are limit"),
            ("POST", "actions/1/undo?preview=true", 400, "no parameter \"preview\""),
            ("POST", "actions/first/undo", 404, "no such route"),
            ("GET", "turbine", 404, "no such route"),
            ("GET", "reload", 405, "only POST"),
        ];

        foreach (var (method, path, status, reason) in requests)
        {
            using var request = new HttpRequestMessage(new HttpMethod(method), $"/api/{path}");
            using var response = await twin.Http.SendAsync(request, Cancellation);
            var body = await response.Content.ReadAsStringAsync(Cancellation);
            Assert.True((int)response.StatusCode == status && body.Length > 0, $"{path}: {response.StatusCode} {body}");
            Assert.Contains(reason, (string)JsonNode.Parse(body)!["error"]!, StringComparison.Ordinal);
        }

        // These were released ignoring a parameter that they do not know.
        Assert.Empty((await twin.GetAsync("/api/alerts?open=true&_=1")).AsArray());
        Assert.Empty((await twin.GetAsync("/api/rejected?_=1")).AsArray());
    }

    [Fact]
    public async Task Every_route_is_described_and_answers_as_its_description_says()
    {
        using var pass = await CleanPass.SimulatedAsync(days: 20);
        using var twin = await HostedTwin.StartAsync(
            configuration: """{ "Defaults": { "RatedKw": 2050, "RotorDiameterM": 82, "Money": { "Currency": "EUR", "PricePerMwh": 80 } } }"""
        );
        await pass.ReplayAsync(twin.BrokerUrl);
        await Publisher.SendAsync(twin.BrokerUrl, "wind/sim/T01/telemetry", "not json");
        var api = new DescribedApi(twin, await twin.GetAsync("/api/openapi.json"));
        var alert = (string)(await api.CallAsync("get", "alerts", "?open=false&limit=5"))[0]!["alert"]!["id"]!;

        await api.CallAsync("post", "alerts/{id}/acknowledge", values: [alert]);
        await api.CallAsync("delete", "alerts/{id}/acknowledge", values: [alert]);
        var added = await api.CallAsync(
            "post",
            "events",
            body: """[{ "farm": "sim", "turbine": "T01", "start": "2015-01-13T00:00:00Z", "category": "forced_outage", "text": "Gearbox" }]"""
        );
        await api.CallAsync("get", "events", "?farm=sim&turbine=T01&from=2015-01-01&until=2016-01-01&category=forced_outage&limit=5");
        await api.CallAsync("get", "stops", "?farm=sim&turbine=T01&from=2015-01-01&until=2016-01-01&category=forced_outage&limit=5");
        await api.CallAsync(
            "post",
            "overrides",
            body: """[{ "farm": "sim", "turbine": "T01", "start": "2015-01-13T00:00:00Z", "category": "suspended" }]"""
        );
        await api.CallAsync("get", "monthly", "?farm=sim&month=2015-01&format=json");
        await api.CallAsync("get", "turbines/{farm}/{turbine}", values: ["sim", "T01"]);
        await api.CallAsync("delete", "events/{id}", values: [(string)added["ids"]![0]!]);
        await api.CallAsync("post", "turbines/{farm}/{turbine}/rename", "?preview=true", """{ "to": "T9" }""", ["sim", "T03"]);
        await api.CallAsync(
            "delete",
            "turbines/{farm}/{turbine}",
            "?from=2015-01-02&until=2015-01-03&signal=power_kw&preview=false",
            values: ["sim", "T03"]
        );
        await api.CallAsync("post", "actions/{id}/undo", values: [$"{(await api.CallAsync("get", "actions", "?limit=1"))[0]!["id"]}"]);

        // Whatever else there is must need no argument, or get a line above.
        foreach (var (method, route) in api.Uncalled.ToList())
        {
            await api.CallAsync(method, route);
        }

        Assert.Superset(new HashSet<string> { "get status", "get turbines", "get farms", "get rejected", "post reload" }, api.Called);
    }

    /// <summary>Calls routes, and checks each request and its answer against the OpenAPI description.</summary>
    private sealed class DescribedApi(RunningTwin twin, JsonNode document)
    {
        public HashSet<string> Called { get; } = [];

        public IEnumerable<(string Method, string Route)> Uncalled =>
            from path in document["paths"]!.AsObject()
            from operation in path.Value!.AsObject()
            let route = path.Key["/api/".Length..]
            where !Called.Contains($"{operation.Key} {route}")
            select (operation.Key, route);

        public async Task<JsonNode> CallAsync(string method, string route, string query = "", string? body = null, string[]? values = null)
        {
            var name = $"{method} {route}";
            var operation = document["paths"]![$"/api/{route}"]?[method];
            Assert.True(operation?["summary"] is not null, $"{name} is not described.");
            Called.Add(name);
            List<string> Parameters(string place) =>
                [
                    .. (operation["parameters"]?.AsArray() ?? [])
                        .Where(one => (string)one!["in"]! == place)
                        .Select(one => (string)one!["name"]!),
                ];
            Assert.Subset(
                Parameters("query").ToHashSet(),
                query.Split(['?', '&'], StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')[0]).ToHashSet()
            );
            Assert.True(Parameters("path").Count == (values?.Length ?? 0), $"{name} needs values for its path.");
            var path = Parameters("path")
                .Zip(values ?? [])
                .Aggregate(route, (filled, one) => filled.Replace($"{{{one.First}}}", one.Second, StringComparison.Ordinal));
            if (body is not null)
            {
                Assert.Empty(Faults(JsonNode.Parse(body), operation["requestBody"]!["content"]!["application/json"]!["schema"]!, name));
            }

            using var request = new HttpRequestMessage(new HttpMethod(method), $"/api/{path}{query}")
            {
                Content = body is null ? null : new StringContent(body),
            };
            using var response = await twin.Http.SendAsync(request, Cancellation);
            var answer = JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation))!;
            Assert.True(response.StatusCode == HttpStatusCode.OK, $"{name}: {answer}");
            var faults = Faults(answer, operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!, name)
                .Distinct()
                .ToList();
            Assert.True(faults.Count == 0, string.Join('\n', faults));
            return answer;
        }

        private static string[] TypesOf(JsonNode? value) =>
            value?.GetValueKind() switch
            {
                null => ["null"],
                JsonValueKind.True or JsonValueKind.False => ["boolean"],
                JsonValueKind.Number when double.IsInteger((double)value) => ["number", "integer"],
                var kind => [$"{kind}".ToLowerInvariant()],
            };

        // Stricter than JSON Schema: a value needs a type, and a key must be declared.
        private List<string> Faults(JsonNode? value, JsonNode schema, string place)
        {
            if ((string?)schema["$ref"] is { } reference)
            {
                return Faults(value, reference.Split('/').Skip(1).Aggregate(document, (node, key) => node[key]!), place);
            }

            if (schema["oneOf"] is JsonArray choices)
            {
                var outcomes = choices.Select(choice => Faults(value, choice!, place)).ToList();
                return outcomes.Count(faults => faults.Count == 0) == 1
                    ? []
                    : [$"{place} fits none of its forms, or several", .. outcomes.SelectMany(faults => faults)];
            }

            if (schema["enum"] is JsonArray members)
            {
                return members.Any(member => JsonNode.DeepEquals(member, value)) ? [] : [$"{place} is {value}"];
            }

            var types = schema["type"] is JsonArray several ? several.Select(type => (string?)type) : [(string?)schema["type"]];
            if (!types.Intersect(TypesOf(value)).Any())
            {
                return [$"{place} is {TypesOf(value)[0]}, not {schema.ToJsonString()}"];
            }

            return value switch
            {
                JsonArray items => [.. items.SelectMany(item => Faults(item, schema["items"]!, $"{place}[]"))],
                JsonObject keys => [.. FaultsOfKeys(keys, schema, place)],
                _ => [],
            };
        }

        private IEnumerable<string> FaultsOfKeys(JsonObject keys, JsonNode schema, string place)
        {
            var missing = (schema["required"]?.AsArray() ?? [])
                .Where(key => !keys.ContainsKey((string)key!))
                .Select(key => $"{place} lacks {key}");
            return missing.Concat(
                keys.SelectMany(key =>
                    (schema["properties"]?[key.Key] ?? schema["additionalProperties"]) switch
                    {
                        null => [$"{place}.{key.Key} is not described"],
                        var section when (string?)section["description"] == "A section that an analysis adds." => [],
                        var declared => Faults(key.Value, declared, $"{place}.{key.Key}"),
                    }
                )
            );
        }
    }
}
