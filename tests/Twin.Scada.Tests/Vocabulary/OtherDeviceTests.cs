using Twin.Core.Telemetry;

namespace Twin.Scada.Tests.Vocabulary;

/// <summary>The same tags in a historian's table and in a gateway's message, beside the turbines Alpha and Beta.</summary>
public sealed class OtherDeviceTests
{
    [Theory]
    [InlineData("Meter2")]
    [InlineData("MetMast1")]
    [InlineData("Substation")]
    [InlineData("Total")]
    [InlineData("Farm")]
    [InlineData("Lidar1")]
    [InlineData("Sodar")]
    [InlineData("WeatherStation")]
    [InlineData("Grid")]
    [InlineData("Grid1")]
    [InlineData("PCC")]
    [InlineData("POI")]
    [InlineData("Site")]
    [InlineData("Windpark")]
    public void A_device_that_is_no_turbine_is_none_in_files_and_messages_alike(string device)
    {
        Assert.Equal(["Alpha", "Beta"], TurbinesOfFile(device));
        Assert.Equal(["Alpha", "Beta"], TurbinesOfMessage(device));
    }

    [Theory]
    [InlineData("Site3")]
    [InlineData("Weather Hill 2")]
    [InlineData("Gridley")]
    [InlineData("Metz1")]
    public void A_turbine_whose_name_resembles_such_a_device_stays_one(string turbine)
    {
        Assert.Equal(["Alpha", "Beta", turbine], TurbinesOfFile(turbine));
        Assert.Equal(["Alpha", "Beta", turbine], TurbinesOfMessage(turbine));
    }

    [Theory]
    [InlineData("Main Meter")]
    [InlineData("Park1")]
    public void One_telling_word_overrules_a_guess_but_not_the_names_of_a_source(string name)
    {
        Assert.Equal(["Alpha", "Beta"], TurbinesOfFile(name));
        Assert.Equal(["Alpha", "Beta", name], TurbinesOfMessage(name));
    }

    [Fact]
    public void A_lidar_serves_the_turbines_that_lack_a_wind() =>
        Assert.Equal([9, 9], Table(["Lidar.WindSpeed", "WT1.Power", "WT2.Power"]).Values(Signal.WindSpeedMs));

    [Theory]
    [InlineData("Site")]
    [InlineData("Lidar")]
    public void A_table_of_such_a_device_alone_is_read_under_the_name_of_its_file(string device) =>
        Assert.Equal(["T1 2020-01-31T12:00:00Z wind_speed_ms=9 power_kw=9"], Table([$"{device}.WindSpeed", $"{device}.Power"]).Lines);

    private static string[] Tags(string device) =>
        ["Alpha.WindSpeed", "Alpha.Power", "Beta.WindSpeed", "Beta.Power", $"{device}.WindSpeed", $"{device}.Power"];

    private static Outcome Table(string[] tags) =>
        Outcome.Of("time,tag,value\n" + string.Concat(tags.Select(tag => $"2020-01-31T12:00:00Z,{tag},9\n")));

    private static string[] TurbinesOfFile(string device) => Table(Tags(device)).Turbines;

    private static IEnumerable<string> TurbinesOfMessage(string device) =>
        new Feed(Feed.Source("plant", "{turbine}.{signal}"))
            .Send("plant", $"{{'time':@,{string.Join(',', Tags(device).Select(tag => $"'{tag}':9"))}}}")
            .Samples.Select(sample => sample.Turbine.Turbine);
}
