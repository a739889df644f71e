using System.Globalization;
using Twin.Core;
using Twin.Core.Resource;
using Twin.Scada;
using Twin.Scada.Reading;

namespace Twin.Cli.Commands.Studies;

/// <summary>The value of <c>twin resource --turbine</c>.</summary>
internal sealed record TurbineArgument(string CurvePath, double HubHeightM, double? RatedKw)
{
    public const string Form = "CURVE.csv:HUB_M[:RATED_KW]";

    /// <summary>Twice the tallest tower built. More is a rating in the place of the height.</summary>
    public const double HighestHubM = 600;

    /// <summary>The numbers are taken from the end, so that a path may hold colons, as C:\curves\a.csv does.</summary>
    public static TurbineArgument Parse(string text)
    {
        var turbine = text.Split(':') switch
        {
            [_, .., var hub, var rated] parts when Number(hub) is { } hubM && Number(rated) is { } ratedKw => new TurbineArgument(
                string.Join(':', parts[..^2]),
                hubM,
                ratedKw
            ),
            [_, .., var hub] parts when Number(hub) is { } hubM => new TurbineArgument(string.Join(':', parts[..^1]), hubM, null),
            _ => null,
        };
        var flag = $"--turbine {SafeText.Quote(text)}";
        InputGuard.Require(
            turbine is { CurvePath.Length: > 0 },
            $"{flag} is not of the form {Form}, such as curve.csv:120 or curve.csv:120:3500."
        );
        InputGuard.Require(
            turbine.HubHeightM is > 0 and <= HighestHubM,
            $"{flag}: the hub height is {turbine.HubHeightM} m; it must be above 0 and at most {HighestHubM}. The form is {Form}."
        );
        InputGuard.Require(turbine.RatedKw is null or > 0, $"{flag}: the rated power must be above 0.");
        return turbine;
    }

    public CandidateTurbine Load()
    {
        var points = PowerCurveFile.ReadPoints(CurvePath);
        try
        {
            return new(Path.GetFileNameWithoutExtension(CurvePath), points, HubHeightM, RatedKw);
        }
        catch (InputException unusable)
        {
            throw new InputException($"--turbine {SafeText.ForTerminal(CurvePath)}: {unusable.Message}", unusable);
        }
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}
