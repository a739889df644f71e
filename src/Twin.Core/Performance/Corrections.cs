using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// One ridge regression of what a first curve leaves unexplained: on wind, on turbulence per wind band, on
/// direction, and on the vane. Temperature is no regressor, because a fit to it does not carry from one season to the next.
/// Every fourth week is held out in turn, and predicted from the rest. A correction stays only if it helps in half of those trials.
/// </summary>
internal static class Corrections
{
    private const int PointsPerBand = 4;
    private const int Bands = ((WindGrid.Points - 1) / PointsPerBand) + 1;
    private const int DirectionTerms = 4;
    private const int VaneTerms = 2;
    private const int FirstBand = WindGrid.Points;
    private const int FirstDirection = FirstBand + Bands;
    private const int FirstVane = FirstDirection + DirectionTerms;

    // Each penalty is the number of typical intervals that it takes to move a coefficient half-way. Weather lasts for
    // days, so direction needs that long before it says more about the site than about one spell.
    private const double WindPenalty = 3;
    private const double TurbulencePenalty = 30;
    private const double DirectionPenalty = 300;
    private const double VanePenalty = 100;
    private const double TypicalIntensityOffset = 0.03;
    private const double TypicalSquareDeg = 40;
    private const int LeastPerBin = 5;

    // Days are held out by the week, since one weather lasts for several.
    private const int SpellDays = 7;
    private const int Folds = 4;

    private static readonly Range Turbulence = FirstBand..FirstDirection;
    private static readonly Range Direction = FirstDirection..FirstVane;
    private static readonly Range Vane = FirstVane..;

    public static (double[] PowerKw, TurbulenceEffect? Turbulence, DirectionEffect? Direction, VaneEffect? Vane) Fit(
        ReadOnlySpan<Interval> intervals,
        double[] normalWindsMs,
        List<int> normal,
        double[] firstKw,
        double knownUpToMs,
        double ratedKw
    )
    {
        var intensities = new BinMeans();
        foreach (var i in normal)
        {
            intensities.Add(normalWindsMs[i], Reading.TurbulenceIntensity(intervals[i]));
        }

        var typical = intensities.Curve(LeastPerBin);
        var sensitivityKw = WindGrid.Sample(windMs =>
            windMs * (WindGrid.At(firstKw, windMs + 1) - WindGrid.At(firstKw, Math.Max(0, windMs - 1))) / 2
        );
        var vane = VaneEffect.Unfitted(intervals, normal, sensitivityKw);
        double[] penalties =
        [
            .. Enumerable.Repeat(WindPenalty, WindGrid.Points),
            .. Enumerable.Repeat(TurbulencePenalty * TypicalIntensityOffset * TypicalIntensityOffset, Bands),
            .. Enumerable.Repeat(DirectionPenalty * ratedKw * ratedKw / 2, DirectionTerms),
            VanePenalty * ratedKw * ratedKw / 2 * TypicalSquareDeg,
            VanePenalty * ratedKw * ratedKw / 2 * TypicalSquareDeg * TypicalSquareDeg,
        ];
        RidgeRegression[] folds = [.. Enumerable.Range(0, Folds).Select(_ => new RidgeRegression(penalties))];

        Span<int> columns = stackalloc int[4 + DirectionTerms + VaneTerms];
        Span<double> values = stackalloc double[4 + DirectionTerms + VaneTerms];
        foreach (var i in normal)
        {
            var place = WindGrid.Locate(normalWindsMs[i]);
            (columns[0], values[0], columns[1], values[1]) = (place.Below, 1 - place.Share, place.Below + 1, place.Share);
            var used = 2;
            if (typical is not null && Reading.TurbulenceIntensity(intervals[i]) is var intensity && !double.IsNaN(intensity))
            {
                var offset = Math.Clamp(
                    intensity - WindGrid.At(typical, place),
                    -TurbineModel.MaxIntensityOffset,
                    TurbineModel.MaxIntensityOffset
                );
                var (band, share) = Band(place.Below + place.Share);
                (columns[2], values[2], columns[3], values[3]) = (
                    FirstBand + band,
                    offset * (1 - share),
                    FirstBand + band + 1,
                    offset * share
                );
                used = 4;
            }

            if (Reading.DirectionDeg(intervals[i]) is var degrees && !double.IsNaN(degrees))
            {
                Harmonics.Fill(double.DegreesToRadians(degrees), values.Slice(used, DirectionTerms));
                for (var term = 0; term < DirectionTerms; term++, used++)
                {
                    columns[used] = FirstDirection + term;
                    values[used] *= WindGrid.At(sensitivityKw, place);
                }
            }

            if (vane?.ErrorDeg(intervals[i]) is { } errorDeg && !double.IsNaN(errorDeg))
            {
                var terms = vane.TermsAt(errorDeg);
                columns[used] = FirstVane;
                values[used++] = terms.Linear * WindGrid.At(sensitivityKw, place);
                columns[used] = FirstVane + 1;
                values[used++] = terms.Square * WindGrid.At(sensitivityKw, place);
            }

            folds[EventTime.Day(intervals[i].TimeMs) / SpellDays % Folds]
                .Add(columns[..used], values[..used], intervals[i][Signal.PowerKw] - WindGrid.At(firstKw, place));
        }

        var whole = RidgeRegression.Joined(folds);
        var trials = folds.Select(fold => (HeldOut: fold, Others: RidgeRegression.Joined([.. folds.Except([fold])]))).ToList();
        List<double> HeldOutGains(params Range[] leftOut) => trials.ConvertAll(trial => trial.HeldOut.GainOf(trial.Others.Solve(leftOut)));
        var gains = HeldOutGains();
        bool Helps(Range correction) => 2 * gains.Zip(HeldOutGains(correction)).Count(gain => gain.First > gain.Second) >= Folds;
        Range[] useless = [.. new[] { Turbulence, Direction, Vane }.Where(correction => !Helps(correction))];
        var fit = whole.Solve(useless);

        // The vane's parabola also says what yaw error costs, so it is fitted even where the twin does without it.
        var withVane = whole.Solve([.. useless.Except([Vane])]);

        // Beyond the winds that it knows, the curve keeps the last correction, so that it stays as flat as the first one.
        var lastKnown = Math.Min(WindGrid.Points - 1, (int)(knownUpToMs / WindGrid.StepMs));
        var powerKw = firstKw.Select((kw, point) => Math.Max(0, kw + fit[Math.Min(point, lastKnown)])).ToArray();
        var kwPerUnit = Enumerable
            .Range(0, WindGrid.Points)
            .Select(point => Band(point))
            .Select(at => double.Lerp(fit[FirstBand + at.Band], fit[FirstBand + at.Band + 1], at.Share));
        return (
            powerKw,
            typical is null || useless.Contains(Turbulence) ? null : new TurbulenceEffect(typical, [.. kwPerUnit]),
            useless.Contains(Direction) ? null : new DirectionEffect(fit[Direction], sensitivityKw),
            vane is null
                ? null
                : vane with
                {
                    PerDeg = withVane[FirstVane],
                    PerSquareDeg = withVane[FirstVane + 1],
                    IsUsed = !useless.Contains(Vane),
                }
        );
    }

    private static (int Band, double Share) Band(double point)
    {
        var band = Math.Min((int)(point / PointsPerBand), Bands - 2);
        return (band, (point / PointsPerBand) - band);
    }
}
