using System.Text;
using Twin.Core;
using Twin.Core.Telemetry;
using Twin.Service.Configuration;

namespace Twin.Service.Tests.Configuration;

public sealed class ConfigurationTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_most_specific_section_wins_and_a_curve_file_lies_beside_the_configuration()
    {
        folder.Write("curve.csv", "Wind Speed [m/s],Power [kW]\n3,0\n8,700\n13,2050\n25,2050\n");
        var fleet = Load(
            """
            {
              "Defaults": { "RatedKw": 275, "CutInMs": 4.5, "Curve": { "Polynomial": [0, 10] } },
              "Farms": { "north": { "RatedKw": 2050, "Curve": { "File": "curve.csv" }, // a comment
                "Turbines": { "T1": { "RatedKw": 2000 }, } } }
            }
            """
        ).Fleet;

        Assert.Equal(
            [2000, 2050, 275],
            new TurbineId[] { new("north", "T1"), new("north", "T2"), new("south", "T1") }.Select(id => fleet.For(id).RatedKw)
        );
        var inherited = fleet.For(new TurbineId("north", "T1"));
        Assert.Equal((4.5, 4, 0), (inherited.CutInMs, inherited.Curve.Table.Count, inherited.Curve.Polynomial.Count));
    }

    [Fact]
    public void A_name_matches_in_any_case_and_its_own_case_wins()
    {
        var fleet = Load(
            """
            { "Farms": { "North ": {
              "Turbines": { "T1": { "RatedKw": 1000 }, "t1": { "RatedKw": 2000 }, "T2": { "RatedKw": 3000 } } } } }
            """
        ).Fleet;

        Assert.Equal([1000, 2000, 3000], "T1 t1 t2".Split(' ').Select(name => fleet.For(new TurbineId("north", name)).RatedKw));
    }

    [Theory]
    [InlineData("america/chicago", "America/Chicago")]
    [InlineData("Central Standard Time", "America/Chicago")]
    [InlineData("UTC+5:45", "+05:45")]
    [InlineData("Etc/UTC", "UTC")]
    public void A_sites_zone_gets_a_name_that_browsers_know(string given, string name) =>
        Assert.Equal(name, Load($$"""{ "Defaults": { "SiteTimeZone": "{{given}}" } }""").Fleet.For(new("north", "T1")).SiteTimeZone.Name);

    [Theory]
    [InlineData("""{ "SiteTimeZone": "America/Chicgo" }""", "Farms:north:SiteTimeZone", "'America/Chicgo'")]
    [InlineData("""{ "Turbines": { "T1": { "SiteTimeZone": "Europe/Paris" } } }""", "T1:SiteTimeZone", "belongs to the farm")]
    public void A_zone_that_is_unknown_or_a_single_turbines_is_refused(string farm, string key, string cause)
    {
        var error = Assert.Throws<InputException>(() => Load($$"""{ "Farms": { "north": {{farm}} } }"""));

        Assert.Matches($"{key}.*{cause}", error.Message);
    }

    [Fact]
    public void Every_error_is_listed_with_its_key()
    {
        var error = Assert.Throws<InputException>(() =>
            Load(
                """
                {
                  "Mqt": {"Url": "x"}, "Http": { "Port": 99999 }, "Influx": { "Url": "localhost" },
                  "Farms": { "north": { "RatedKW": "big", "CutOutMS": 20, "HubHeigthM": 80, "Curve": { "File": "absent.csv" },
                    "ReferenceUntil": "01/08/2017",
                    "Alerts": { "Rules": { "low": { "Metric": "deviaton_pct", "Below": -5, "Clear": -9 } } } } }
                }
                """
            )
        );

        string[] keys =
        [
            "Mqt: is not a setting. Did you mean Mqtt?",
            "Http:Port:",
            "Influx:Url:",
            "Farms:north:RatedKW:",
            "Farms:north:HubHeigthM: is not a setting. Did you mean HubHeightM?",
            "Farms:north:Curve:File:",
            "Farms:north:ReferenceUntil:",
            "Rules:low:Metric: is not a window figure. Did you mean deviation_pct?",
            "Rules:low:Clear:",
        ];
        Assert.All(keys, key => Assert.Contains(key, error.Message, StringComparison.Ordinal));
        Assert.Contains($"{keys.Length} errors", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "Http": { "ListenAddress": "0.0.0.0" } }""", "Http:ListenAddress: is beyond loopback")]
    [InlineData("""{ "Mqtt": { "ListenAddress": "::" } }""", "Mqtt:ListenAddress: is beyond loopback")]
    [InlineData(
        """{ "Defaults": { "Alerts": { "Rules": { "r": { "Metric": "availability_time", "Below": 95 } } } } }""",
        "not a percentage"
    )]
    [InlineData("""{ "Defaults": { "Money": { "Capex": 1000 } } }""", "Defaults:Money: needs all of")]
    [InlineData("""{ "Defaults": { "Curve": { "RotorModel": true } } }""", "needs RatedKw and RotorDiameterM")]
    [InlineData(
        """{ "Notifications": { "Mail": { "Host": "127.0.0.1", "From": "twin", "To": ["a@example.org"] } } }""",
        "Notifications:Mail:From"
    )]
    [InlineData("""{ "Notifications": { "MqttTopic": "wind/{farm}/{turbine}/telemetry" } }""", "must differ from Mqtt:Topic")]
    [InlineData("{ \"Store\": { \"Folder\": \"C:\\data\" } }", "backslash")]
    [InlineData("""{ "Sources": { "k": { "Names": "{turbine}.{signal}" } } }""", "Sources:k:Topic: A topic cannot be empty")]
    [InlineData("""{ "Sources": { "k": { "Topic": "a/#/b" } } }""", "# as the last")]
    [InlineData(
        """{ "Sources": { "k": { "Topic": "a", "Names": "{turbine}{signal}" } } }""",
        "Sources:k:Names: needs {signal}, and fixed text"
    )]
    [InlineData("""{ "Sources": { "k": { "Topic": "a", "RequestRebirth": true } } }""", "is for Sparkplug")]
    [InlineData("""{ "Sources": { "k": { "Topic": "a", "TimeZone": "Mars" } } }""", "Sources:k:TimeZone")]
    [InlineData("\r\n", "is empty")]
    public void Settings_that_cannot_work_are_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(json)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("""{ "Mqtt": { "Url": "ftp://me:hunter2@127.0.0.1" } }""")]
    [InlineData("""{ "Influx": { "Url": "http://me:hunter2@127.0.0.1" } }""")]
    [InlineData("""{ "Influx": { "Tokn": "hunter2" } }""")]
    [InlineData("""{ "Influx": { "Token": hunter2 } }""")]
    [InlineData("""{ "Notifications": { "Webhooks": { "ops": { "Url": "127.0.0.1/hunter2" } } } }""")]
    public void No_error_repeats_a_secret(string json) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => Load(json)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void The_file_reads_as_windows_editors_save_it(string encoding)
    {
        File.WriteAllText(
            folder.PathOf("twin.json"),
            "{\r\n  \"Farms\": { \"Süd\": { \"RatedKw\": 2050 } }\r\n}\r\n",
            Encoding.GetEncoding(encoding)
        );

        Assert.Equal(2050, TwinConfiguration.Load(folder.PathOf("twin.json")).Fleet.For(new TurbineId("Süd", "T1")).RatedKw);
    }

    [Fact]
    public void A_command_is_stopped_only_by_the_settings_that_it_uses_and_by_a_misspelt_section()
    {
        var file = folder.Write(
            "twin.json",
            """
            { "Http": { "ListenAddress": "0.0.0.0" }, "Mqtt": { "ListenAddress": "0.0.0.0" },
              "Farms": { "north": { "Curve": { "File": "absent.csv" } } } }
            """
        );

        Assert.Equal(
            1883,
            TwinConfiguration.Load(file, use: SettingUse.Mqtt | SettingUse.Input | SettingUse.Store).Service.Mqtt.ListenPort
        );
        Assert.Contains(
            "has an error:\n  Farms:north:Curve:File",
            Assert.Throws<InputException>(() => TwinConfiguration.Load(file, use: SettingUse.Turbines)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InputException>(() =>
            TwinConfiguration.Load(folder.Write("typo.json", """{ "Stroe": { "Folder": "x" } }"""), use: SettingUse.Store)
        );
    }

    private TwinConfiguration Load(string json) => TwinConfiguration.Load(folder.Write("twin.json", json));
}
