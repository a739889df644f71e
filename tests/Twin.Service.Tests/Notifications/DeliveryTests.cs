using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;
using Twin.Service.Configuration;
using Twin.Service.Monitoring;

namespace Twin.Service.Tests.Notifications;

/// <summary>The whole service, from a turbine's samples to the receivers of its alert.</summary>
public sealed class DeliveryTests : IDisposable
{
    private const string Turbine = "T1 <!channel> & [x](y) Süd";

    private readonly TempFolder folder = new();
    private readonly int brokerPort = Loopback.FreePort();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_webhook_that_fails_at_first_gets_both_changes_in_order_under_stable_ids()
    {
        using var hook = new FlakyWebhook(500, 429, 302);
        await using var service = await StartAsync(new { Webhooks = new { ops = new { hook.Url, Authorization = "Bearer abc" } } });

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () => Assert.Equal(5, hook.Requests.Count));
        Assert.Equal(["raised", "raised", "raised", "raised", "cleared"], hook.Requests.Select(request => (string)request.Body["event"]!));
        Assert.Equal(2, hook.Requests.Select(request => request.Key).Distinct().Count());
        Assert.All(hook.Requests, request =>
            Assert.Equal(
                ((string?)request.Body["id"], "Bearer abc", Turbine, "stopped_in_wind"),
                (request.Key, request.Authorization, (string)request.Body["turbine"]!, (string)request.Body["alert"]!["rule"]!)
            )
        );
    }

    [Fact]
    public async Task What_waits_survives_a_restart_and_its_address_is_not_shown()
    {
        using var down = new FlakyWebhook([.. Enumerable.Repeat(503, 1000)]);
        await using (var first = await StartAsync(new { Webhooks = new { ops = new { down.Url } } }))
        {
            await StopAndRestartTurbineAsync(first);
            await Eventually.PassesAsync(() =>
                Assert.Equal(
                    (2, true),
                    (first.Get<Vitals>().Read().UnsentNotifications, first.Get<Vitals>().Read().Problems.ContainsKey("notifications"))
                )
            );
            Assert.Equal(
                "Notifications by webhook ops wait: the server answered 503 ServiceUnavailable.",
                first.Get<Vitals>().Read().Problems["notifications"]
            );
        }

        using var up = new FlakyWebhook();
        await using var second = await StartAsync(new { Webhooks = new { ops = new { up.Url } } });

        await DeliveredAsync(second, () => Assert.Equal(2, up.Requests.Count));
        Assert.Equal(down.Requests.First().Key, up.Requests.First().Key);
    }

    [Fact]
    public async Task A_grid_stop_of_most_turbines_is_told_once_and_acknowledged_once_across_a_restart()
    {
        using var broker = await Mosquitto.StartAsync();
        using var hook = new FlakyWebhook();
        using var http = new HttpClient();
        var channels = new { Webhooks = new { ops = new { hook.Url } } };
        var startS = FourHoursAgoS();

        // T0 runs on. The others stop ten minutes apart, and are back from the 16th interval.
        async Task SendAsync(TwinService service, int fromSlot, int untilSlot)
        {
            using var client = await ConnectAsync(service);
            for (var turbine = 0; turbine < 4; turbine++)
            {
                var slots = Enumerable.Range(fromSlot, untilSlot - fromSlot);
                await PublishAsync(client, $"T{turbine}", startS, slots, stopped: slot => turbine > 0 && slot >= turbine && slot < 16);
            }
        }

        await using (var first = await StartAsync(channels, broker.Url))
        {
            await SendAsync(first, 0, 7);
            await DeliveredAsync(first, () => Assert.Single(hook.Requests));
            var route = $"{first.Address}/api/alerts/{hook.Requests.First().Body["incident"]}/acknowledge";
            (await http.PostAsync(route, null, TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();
        }

        await using var second = await StartAsync(channels, broker.Url);
        await SendAsync(second, 7, 12);
        await Eventually.PassesAsync(() => Assert.Equal(3, second.Get<Vitals>().Read().OpenAlerts));
        await SendAsync(second, 12, 24);

        await DeliveredAsync(second, () => Assert.Equal(["raised", "cleared"], hook.Requests.Select(one => (string)one.Body["event"]!)));
        var cleared = hook.Requests.Last().Body;
        var alerts = JsonNode.Parse(await http.GetStringAsync($"{second.Address}/api/alerts", TestContext.Current.CancellationToken))!;
        Assert.Equal("""["T1","T2","T3"]""", cleared["turbines"]!.ToJsonString());
        Assert.Equal(
            Enumerable.Repeat(((string)cleared["incident"]!, true), 3),
            alerts.AsArray().Select(listed => ((string)listed!["alert"]!["incident"]!, listed["acknowledged"] is not null))
        );
    }

    [Fact]
    public async Task Slack_and_teams_get_names_as_text_and_a_refused_message_holds_up_no_other()
    {
        using var slack = new FlakyWebhook(400);
        using var teams = new FlakyWebhook();
        await using var service = await StartAsync(
            new { Webhooks = new { a = new { slack.Url, Format = "Slack" }, b = new { teams.Url, Format = "Teams" } } }
        );

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () => Assert.Equal((2, 2), (slack.Requests.Count, teams.Requests.Count)));
        Assert.Equal("Cleared: stopped_in_wind on north/T1 &lt;!channel&gt; &amp; [x](y) Süd", (string)slack.Requests.Last().Body["text"]!);
        var run = teams.Requests.First().Body["attachments"]![0]!["content"]!["body"]![0]!["inlines"]![0]!;
        Assert.Equal(("TextRun", $"Critical: stopped_in_wind on north/{Turbine}"), ((string)run["type"]!, (string)run["text"]!));
    }

    [Fact]
    public async Task Notifications_wait_for_a_teams_workflow_that_is_switched_off()
    {
        using var teams = new FlakyWebhook(400, 400)
        {
            RefusalBody = """{"error":{"code":"WorkflowTriggerIsNotEnabled","message":"trigger is not enabled."}}""",
        };
        await using var service = await StartAsync(new { Webhooks = new { ops = new { teams.Url, Format = "Teams" } } });

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () => Assert.Equal([400, 400, 200, 200], teams.Requests.Select(request => request.Answer)));
        Assert.Equal(teams.Requests.First().Key, teams.Requests.ElementAt(2).Key);
    }

    [Theory]
    [InlineData("POST", "notifications/resend", 4)]
    [InlineData("DELETE", "problems/notifications", 2)]
    public async Task What_is_set_aside_is_a_problem_across_restarts_until_it_is_sent_again_or_discarded(
        string method,
        string route,
        int requests
    )
    {
        using var hook = new FlakyWebhook(400, 400);
        var channels = new { Webhooks = new { ops = new { hook.Url } } };
        await using (var first = await StartAsync(channels))
        {
            await StopAndRestartTurbineAsync(first);
            await DeliveredAsync(first, () => Assert.Equal(2, hook.Requests.Count));
        }

        await using var second = await StartAsync(channels);
        string Problem() => second.Get<Vitals>().Read().Problems.GetValueOrDefault("notifications", "");
        await Eventually.PassesAsync(() =>
            Assert.Contains("2 are set aside: the server answered 400", Problem(), StringComparison.Ordinal)
        );

        using var http = new HttpClient();
        using var request = new HttpRequestMessage(new HttpMethod(method), $"{second.Address}/api/{route}");
        (await http.SendAsync(request, TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();

        await DeliveredAsync(second, () => Assert.Equal((requests, ""), (hook.Requests.Count, Problem())));
        Assert.Equal(hook.Requests.Take(requests - 2).Select(one => one.Key), hook.Requests.Skip(2).Select(one => one.Key));
    }

    [Fact]
    public async Task Slack_gets_one_message_a_second_and_the_pause_that_it_asks_for()
    {
        using var slack = new FlakyWebhook(429) { RetryAfter = "3" };
        await using var service = await StartAsync(new { Webhooks = new { ops = new { slack.Url, Format = "Slack" } } });

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () => Assert.Equal(3, slack.Requests.Count));
        var pauses = slack
            .Timestamps.Zip(slack.Timestamps.Skip(1), (one, next) => Stopwatch.GetElapsedTime(one, next).TotalSeconds)
            .ToList();
        Assert.True(pauses is [> 2.9, > 0.95], string.Join(", ", pauses));
    }

    [Fact]
    public async Task Mail_is_tried_again_under_the_same_id_and_one_unknown_recipient_stops_no_other()
    {
        await using var server = new FlakyMailServer(failures: 2);
        await using var service = await StartAsync(
            new
            {
                Mail = new
                {
                    Host = "127.0.0.1",
                    server.Port,
                    From = "twin@example.org",
                    To = new[] { "gone@example.org", "ops@example.org" },
                },
            }
        );

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () => Assert.Equal([false, false, true, true], server.Mails.Select(mail => mail.Taken)));
        var mails = server.Mails.Select(mail => mail.Message).ToList();
        Assert.Equal((mails[0].MessageId, mails[0].References[0]), (mails[2].MessageId, mails[3].References[0]));
        Assert.Equal($"[Twin] Critical: stopped_in_wind on north/{Turbine}", mails[2].Subject);
        Assert.Contains("Stood still in good wind", mails[2].TextBody, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Mqtt_subscribers_get_both_changes(bool outsideBroker)
    {
        using var broker = outsideBroker ? await Mosquitto.StartAsync() : null;
        await using var service = await StartAsync(new { MqttTopic = "wind/{farm}/{turbine}/alert" }, broker?.Url);
        using var listener = await ConnectAsync(service);
        var heard = new ConcurrentQueue<(string, string)>();
        listener.ApplicationMessageReceivedAsync += received =>
        {
            heard.Enqueue(
                (received.ApplicationMessage.Topic, (string)JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!["event"]!)
            );
            return Task.CompletedTask;
        };
        await listener.SubscribeAsync("wind/+/+/alert", MqttQualityOfServiceLevel.AtLeastOnce, TestContext.Current.CancellationToken);

        await StopAndRestartTurbineAsync(service);

        await DeliveredAsync(service, () =>
            Assert.Equal([($"wind/north/{Turbine}/alert", "raised"), ($"wind/north/{Turbine}/alert", "cleared")], heard)
        );
        Assert.Equal(0, service.Get<Vitals>().Read().Samples.Rejected);
    }

    private static Task DeliveredAsync(TwinService service, Action assertion) =>
        Eventually.PassesAsync(() =>
        {
            assertion();
            Assert.Equal(0, service.Get<Vitals>().Read().UnsentNotifications);
        });

    private static async Task<IMqttClient> ConnectAsync(TwinService service)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(service.Get<ServiceSettings>().Mqtt.Access.CreateOptions(Guid.NewGuid().ToString("N")).Build());
        return client;
    }

    private static long FourHoursAgoS() => (DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 600 * 600) - (24 * 600);

    // Four hours up to now, with a stop in the first two.
    private static async Task StopAndRestartTurbineAsync(TwinService service)
    {
        using var client = await ConnectAsync(service);
        await PublishAsync(client, Turbine, FourHoursAgoS(), Enumerable.Range(0, 24), stopped: slot => slot < 12);
    }

    private static async Task PublishAsync(IMqttClient client, string turbine, long startS, IEnumerable<int> slots, Func<int, bool> stopped)
    {
        var samples = slots.Select(slot => new
        {
            time = startS + (slot * 600),
            wind_speed_ms = 9 + (slot * 0.05),
            power_kw = stopped(slot) ? 0 : 900 + (slot * 5),
        });
        await client.PublishStringAsync(
            $"wind/north/{turbine}/telemetry",
            JsonSerializer.Serialize(samples),
            MqttQualityOfServiceLevel.AtLeastOnce
        );
    }

    private async Task<TwinService> StartAsync(object notifications, string? brokerUrl = null)
    {
        var file = folder.Write(
            "twin.json",
            JsonSerializer.Serialize(
                new
                {
                    Notifications = notifications,
                    Mqtt = new { Url = brokerUrl, ListenPort = brokerPort },
                    Http = new { Port = 0 },
                    LogLevel = "None",
                    Defaults = new { Curve = new { Polynomial = new[] { 0, 100 } } },
                }
            )
        );
        var service = await TwinService.StartAsync(
            TwinConfiguration.Load(file, new Dictionary<string, string?> { ["Store:Folder"] = folder.PathOf("data") }),
            TimeProvider.System,
            CancellationToken.None
        );
        await Eventually.PassesAsync(() => Assert.True(service.Get<Vitals>().Read().Ready));
        return service;
    }
}
