using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Thermal;

namespace Twin.Core.Analyses.Temperatures;

/// <summary>What a day says of a channel.</summary>
internal enum ChannelState
{
    /// <summary>The turbine ran too little, or the air's temperature is missing.</summary>
    Idle,

    Learning,
    Judged,
    Stuck,
    Impossible,
    Erratic,

    /// <summary>It gave no reading, though most of the turbine's other temperatures did.</summary>
    Missing,
}

/// <summary>One day of one channel against its model. A figure that is unknown is NaN.</summary>
/// <param name="MeasuredC">The mean under load or, on a day with too little of that, while the turbine ran.</param>
/// <param name="AllowanceK">The excess that is still normal on this day.</param>
internal readonly record struct ChannelVerdict(
    int Day,
    ChannelState State,
    float MeasuredC = float.NaN,
    float ExpectedC = float.NaN,
    float RmseC = float.NaN,
    float AllowanceK = float.NaN,
    float Hours = 0,
    bool IsLoaded = false,
    bool ModelIsYoung = false
)
{
    public double ExcessK => MeasuredC - ExpectedC;

    public bool SensorFailed => State >= ChannelState.Stuck;
}

/// <summary>
/// Follows one channel through a turbine's days. Each day is judged by a model of the days before it, so a short record
/// gets a verdict too, and later days change none. The model learns a day two weeks late and only if it was not hot, so
/// that a fault which begins within the reference period is not taken for normal.
/// </summary>
internal sealed class ChannelHistory(string name, double leastAllowanceK)
{
    private readonly Queue<(int Day, ChannelDay Sums)> waiting = [];
    private ThermalModel model = new();
    private Epoch? epoch;
    private int firstDay;
    private double errorSquares;
    private double lastingK;
    private int errorDays;
    private int hotRun;

    public string Name => name;

    /// <summary>In order of their days. It is only ever added to.</summary>
    public List<ChannelVerdict> Verdicts { get; } = [];

    /// <summary>Whether the model has the air's temperature. Without it, it follows no season.</summary>
    public bool HasAir { get; private set; }

    public int LearnedDays => model.Days;

    public double RmseC => IsReady ? model.RmseC : double.NaN;

    private bool IsReady => model.Days >= Baseline.LeastDays && model.Hours >= HeatLimits.LeastModelHours;

    /// <param name="inForce">The turbine's reference period on that day. A new one begins a new model.</param>
    public void Step(int day, ChannelDay sums, bool hasAir, Epoch inForce)
    {
        if (epoch?.FromDay != inForce.FromDay || (hasAir && !HasAir))
        {
            Begin(day, hasAir, inForce);
        }

        while (
            waiting.TryPeek(out var next)
            && (next.Day <= day - HeatLimits.LearnAfterDays || model.Days < 2 * Baseline.LeastDays || !IsReady)
        )
        {
            model.Learn(waiting.Dequeue().Sums);
        }

        var verdict = Judge(day, sums, hasAir);
        Verdicts.Add(verdict);
        if (verdict.State is not (ChannelState.Learning or ChannelState.Judged))
        {
            return;
        }

        hotRun = verdict.ExcessK > verdict.AllowanceK ? hotRun + 1 : 0;
        if (hotRun >= HeatLimits.HotRunDays)
        {
            waiting.Clear();
        }
        else if (IsInReference(day))
        {
            NoteError(verdict, sums);
            if (hotRun == 0)
            {
                waiting.Enqueue((day, sums));
            }
        }
    }

    public void Miss(int day) => Verdicts.Add(new ChannelVerdict(day, ChannelState.Missing));

    private static ChannelState? FaultIn(ChannelDay day)
    {
        var figures = day.Figures;
        if (figures.ImpossibleHours >= TermSums.LeastHours || figures.ImpossibleHours > figures.Hours)
        {
            return ChannelState.Impossible;
        }

        if (figures.Jumps > 0)
        {
            return ChannelState.Erratic;
        }

        return
            figures.HighC - figures.LowC <= HeatLimits.StuckWithinK
            && day.Terms.Hours >= TermSums.LeastHours
            && figures.Hours >= HeatLimits.StuckHours
            ? ChannelState.Stuck
            : null;
    }

    private void Begin(int day, bool hasAir, Epoch inForce)
    {
        waiting.Clear();
        model = new ThermalModel();
        epoch = inForce;
        firstDay = day;
        HasAir = hasAir;
        errorSquares = 0;
        lastingK = 0;
        errorDays = 0;
        hotRun = 0;
    }

    private bool IsInReference(int day)
    {
        var learned = model.Days + waiting.Count;
        if (epoch!.HealthyUntilDay > firstDay)
        {
            return day < epoch.HealthyUntilDay || learned < 2 * Baseline.LeastDays;
        }

        return day < firstDay + LearningPlan.DefaultDays || learned < HeatLimits.LeastReferenceDays;
    }

    private ChannelVerdict Judge(int day, ChannelDay sums, bool hasAir)
    {
        if (FaultIn(sums) is { } fault)
        {
            return new ChannelVerdict(day, fault);
        }

        var terms = sums.Terms;
        if (terms.Hours < TermSums.LeastHours)
        {
            return new ChannelVerdict(day, ChannelState.Idle);
        }

        var figures = sums.Figures;
        var measuredC = (float)(
            terms.IsLoaded ? figures.LoadedSum / terms.LoadedHours : figures.Products[ThermalTerms.Constant] / terms.Hours
        );
        if (hasAir != HasAir || !IsReady)
        {
            return new ChannelVerdict(day, hasAir == HasAir ? ChannelState.Learning : ChannelState.Idle, measuredC);
        }

        var expectedC = model.ExpectedC(terms);
        if (Math.Abs(measuredC - expectedC) > HeatLimits.AbsurdK)
        {
            return new ChannelVerdict(day, ChannelState.Impossible);
        }

        var errorK = Math.Sqrt(
            (errorSquares + (HeatLimits.AssumedErrorDays * HeatLimits.AssumedErrorK * HeatLimits.AssumedErrorK))
                / (errorDays + HeatLimits.AssumedErrorDays)
        );
        var allowanceK = Math.Max(leastAllowanceK, HeatLimits.ErrorsInAllowance * errorK) + model.DoubtK(terms);
        return new ChannelVerdict(
            day,
            ChannelState.Judged,
            measuredC,
            (float)expectedC,
            (float)model.RmseOn(sums),
            (float)allowanceK,
            (float)terms.Hours,
            terms.IsLoaded,
            model.Days < HeatLimits.TrustedModelDays
        );
    }

    // Only an error that lasts for days on the hot side can raise a false alert. So it counts double, and the cool side not at all.
    private void NoteError(ChannelVerdict verdict, ChannelDay sums)
    {
        if (verdict.State == ChannelState.Judged && model.DoubtK(sums.Terms) == 0)
        {
            lastingK = double.Lerp(
                lastingK,
                Math.Clamp(verdict.ExcessK, -HeatLimits.WildErrorK, HeatLimits.WildErrorK),
                1.0 / HeatLimits.LastingDays
            );
            errorSquares += lastingK > 0 ? 2 * lastingK * lastingK : 0;
            errorDays++;
        }
    }
}
