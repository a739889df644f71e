// The JSON of Twin.Core.Reports and of the console's routes, as far as the scripts read it.

type Figure = number | null;
type Cause = "stopped" | "curtailed" | "icing" | "performance";
type State = "normal" | "calm" | "storm" | "stopped" | "curtailed" | "icing" | "sensor_fault" | "excluded";
type Losses = Record<Cause, Figure>;
type Column = Figure[];

interface ComponentChart { name: string; days: Series }
interface Series { start_ms: number; step_ms: number; columns: Record<string, Column> }
interface ShownRange { from: string; to: string; data_from: string; newest: string }
interface Latest { state: State; wind_speed_ms: Figure; power_kw: Figure; expected_kw: Figure }
interface TurbineName { farm: string; turbine: string }
interface Samples { read: number; accepted: number; duplicate: number; rejected: number; replaced: number }

interface Estimate { hours: number; estimated_hours: number; expected_kwh: Figure }

interface Totals {
  hours: number;
  energy_kwh: { actual: Figure; expected: Figure; lost: Losses; curtailed_by?: Record<"limit" | "schedule" | "derating" | "unknown", Figure> };
  availability: { time: Figure; energy: Figure; coverage: Figure; technical: Figure };
  unmeasured: { no_power: Estimate; no_expectation: Estimate; no_expectation_actual_kwh: number };
  lost_revenue: Losses | null;
  currency: string;
}

interface ListedAlert extends TurbineName {
  acknowledged: string | null;
  acknowledged_by: string | null;
  alert: {
    id: string; incident: string; rule: string; severity: "info" | "warning" | "critical"; onset: string; raised: string; cleared: string | null; message: string;
    size_pct: Figure; lost_kwh: Figure; component: string | null; cause: string | null; confirmed: boolean | null; evidence: string[];
  };
}

interface Picture { title: string; caption: string; x_unit: string | null; x: number[]; unit: string; lines: { name: string; values: Column }[] }
interface AlertPage { listed: ListedAlert; pictures: Picture[] }

interface Change {
  at: string; text: string; verdict: "insufficient_data" | "no_change_found" | "gain" | "loss"; message: string;
  change_pct: Figure; low: Figure; high: Figure; kwh_per_year: Figure; revenue_per_year: Figure; days_before: number; days_after: number; wait_days: number | null;
}

interface RankedTurbine extends TurbineName { newest: string; latest: Latest; totals: Totals; alerts: ListedAlert[] }

interface FleetPage {
  range: ShownRange;
  turbines: number;
  need_attention: number;
  open_alerts: number;
  unacknowledged: number;
  totals: Totals;
  bars: Series;
  matching: number;
  ranking: RankedTurbine[];
}

interface YawReport {
  moves: Figure;
  travel_deg: Figure;
  energy_kwh: Figure;
  kinetic_j: Figure;
  source: "measured" | "interval_means" | "wind_direction" | null;
  share_of_production_pct: Figure;
  error_loss_kwh: Figure;
  error_loss_pct: Figure;
  drive_kw: Figure;
  drive_assumed: boolean;
  inertia_kg_m2: Figure;
  sectors: { from_deg: number; hours: number; stays: number; mean_stay_hours: Figure }[];
  stays: { from_hours: number; stays: number }[];
  move_sizes: { from_deg: number; moves: number }[];
  regressions: {
    days: number;
    linear: { per_minute: number; per_deg: number; per_omega: number; intercept: number; r2: number } | null;
    square: { per_omega_squared: number; intercept: number; r2: number } | null;
    quadratic: { per_omega_squared: number; per_omega: number; intercept: number; r2: number } | null;
  } | null;
}

interface TurbineReport extends TurbineName {
  latest: Latest;
  capacity_factor: Figure;
  coverage: Figure;
  twin: {
    curve: "polynomial" | "table" | "rotor_model" | "fitted" | null;
    borrowed_from: string | null;
    rated_kw: Figure;
    rated_estimated: boolean;
    calibrated: boolean;
    learning: boolean;
    reference_from: string | null;
    reference_until: string | null;
    reference_intervals: number;
    uses: string[];
    rmse_kw: Figure;
    rmse_since_kw: Figure;
  };
  trend: { slope_pct_per_year: Figure; intercept_pct: Figure; projection_pct: Figure; horizon_years: number };
  windows: ({ days: number } & Record<
    "energy_kwh" | "lost_kwh" | "lost_revenue" | "deviation_pct" | "performance_pct" | "slope_pct_per_year" | "availability_time" | "capacity_factor" | "coverage" | "wind_speed_ms" | "yaw_kwh",
    Figure>)[];
  components: { name: string; as_of: string | null; rmse_c: Figure; excess_c: Figure; against_farm_c: Figure; temperature_c: Figure; state: "learning" | "watched" | "no_data" | "sensor_fault" }[];
  degradation: {
    pct_per_year: Figure; low: Figure; high: Figure; projection_pct: Figure; horizon_years: number;
    verdict: "insufficient_data" | "no_trend_found" | "degrading" | "improving";
    against_farm: { pct_per_year: Figure; low: Figure; high: Figure };
  };
  changes: Change[];
  sensitivity: { loss_pct: Figure };
  misalignment: { peak_deg: Figure; against_farm_deg: Figure; low: Figure; high: Figure };
  yaw: YawReport;
  resource: { mean_ms: Figure; std_ms: Figure; histogram: number[]; weibull: { k: number; c: number; r2: number } | null; weibull_reason: string | null };
  wind_rose: { from_deg: number; share: number; mean_ms: Figure }[];
  rotor: { power_coefficient: Figure; tip_speed_ratio: Figure; thrust_kn: Figure } | null;
  money: { currency: string; annual_energy_kwh: Figure; cost_per_mwh: Figure; cost_per_mwh_with_degradation: Figure; cost_per_mwh_low: Figure; cost_per_mwh_high: Figure } | null;
  notes: string[];
}

interface StopTotal { count: number; hours: number; lost_kwh: Figure; estimated_kwh: Figure }
interface Stops { by_category: Record<string, StopTotal>; by_code: (StopTotal & { code: string; text: string; category: string })[] }

interface TurbineEvent extends TurbineName {
  id: string; start: string; end: string | null; code: string | null; text: string | null; category: string | null; severity: string | null; until_next: boolean;
  override: boolean; author: string | null; entered: string | null;
}

interface OperatorAction extends TurbineName {
  id: number; kind: string; author: string | null; entered: string; subject: string | null; undo_until: string | null; undoable: boolean;
}

interface SingleStop extends TurbineName {
  start: string; end: string; ongoing: boolean; category: string; code: string | null; text: string | null;
  hours: number; lost_kwh: Figure; estimated_kwh: Figure; override: boolean;
}

interface StopsPage {
  range: ShownRange; farms: string[]; turbines: string[]; counts: Record<string, number>; matching: number; stops: SingleStop[];
  last_action: OperatorAction | null;
}

type Send = <Answer>(method: string, path: string, parameters?: Record<string, string>, body?: unknown) => Promise<Answer>;

interface TurbinePage {
  stops: Stops;
  events: TurbineEvent[];
  entries: TurbineEvent[];
  report: TurbineReport;
  range: ShownRange;
  totals: Totals;
  alerts: ListedAlert[];
  alert_count: number;
  power: Series;
  bars: Series;
  scatter: {
    intervals: number;
    sampled: boolean;
    states: Record<State, number[][]>;
    twin_curve: number[][];
    plain_curve: number[][];
    rotor: { wind_speed_ms: number; power_coefficient: Figure; tip_speed_ratio: Figure; thrust_kn: Figure }[];
  };
  temperatures?: ComponentChart[];
  change_pictures?: { at: string; pictures: Picture[] }[];
  ageing: { ratio: Series; rates: { time_ms: number; pct_per_year: Figure; low: Figure; high: Figure }[]; since: string; limit_pct_per_year: number };
}

interface ToDate { energy_kwh: Figure; lost_kwh: Figure; lost_revenue: Figure }

interface TurbineNow extends TurbineName {
  state: State | "no_data"; running: boolean; heard: string; power_kw: Figure; expected_kw: Figure; wind_speed_ms: Figure; status: TurbineEvent | null; alerts: ListedAlert[];
  month: ToDate; year: ToDate; currency: string;
}

interface LoggedStop extends TurbineName { start: string; end: string | null; category: string; code: string | null; text: string | null; lost_kwh: Figure }
interface NowPage { time: string; farms: string[]; turbines: TurbineNow[]; stops: LoggedStop[]; alerts: ListedAlert[] }

interface FirstSample { broker: string; topic: string; publish: string; replay: string }
interface RejectedMessage { received: string; topic: string; reason: string; payload: string }

interface Source {
  name: string; topic: string; on_change: boolean; forms: string[]; last_message: string | null;
  messages: number; messages_per_s: number; rejected: number; values: number; bad_values: number; turbines: number;
  tags_taken: { tag: string; signal: string }[]; tags_ignored: string[]; problems: string[];
}

interface Status {
  ready: boolean; samples: Samples; turbines: number; computing: number; open_alerts: number; lag_s: number; data_age_s: Figure; problems: Record<string, string>; sources: Source[];
}

/** What differs between the console and a report. */
interface Host {
  /** Whether the data goes on. */
  live: boolean;
  /** The forms that change a turbine's record. Null where nothing can be changed. */
  forms: ((page: TurbinePage) => HTMLElement[]) | null;
  farms: string[];
  rangeBar(range: ShownRange): HTMLElement;
  hasPage(name: TurbineName): boolean;
  hasAlertPage(id: string): boolean;
}
