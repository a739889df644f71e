using Twin.Core.Telemetry;

namespace Twin.Scada.Vocabulary;

/// <summary>The words of column names, in lower case without spaces or punctuation.</summary>
internal static class Spellings
{
    /// <summary>
    /// What names each role, best first. The words after the bar are vague ("temperature", "name"): they are taken only
    /// where nothing better is there, and never with other words that are not understood.
    /// </summary>
    private static readonly (Role Role, string Words)[] ByRole =
    [
        (
            Signal.WindSpeedMs.AsRole(),
            "windspeed horwdspd acwindsp ws windspd wspd wspeed wdspd windsp wndspd windvelocity windvel vwind "
                + "windgeschwindigkeit windgeschw vitessevent vitesseduvent velocidadviento velocidaddelviento velocidadedovento "
                + "velocidadevento velocidaddeviento velocitavento vindhastighed vindhastighet windsnelheid ruzgarhizi 风速 "
                + "anemometer prianemo anem | wind spd speed velocity v"
        ),
        (
            Signal.PowerKw.AsRole(),
            "activepower poweractive actpower activepwr actpwr realpower wturw wgdcw grdprodpwr gridproductionpower pwrat "
                + "power pwr pow patv pact pactive pout pel powerout powerproduction wirkleistung leistung puissanceactive "
                + "puissance potenciaactiva potenciaativa potencia potenzaattiva potenza effekt vermogen aktifguc 有功功率 功率 | p kw "
                + "mw output production generation"
        ),
        (Signal.WindSpeedStdMs.AsRole(), "| sigmaws wssigma"),
        (
            Signal.WindDirectionDeg.AsRole(),
            "winddirection horwddir winddir wddir wa wd wdir wnddir windangle windrichtung directionvent directionduvent "
                + "direccionviento direcciondelviento direcciondeviento direcaodovento vindretning ruzgaryonu 风向 | direction dir"
        ),
        (
            Signal.NacellePositionDeg.AsRole(),
            "nacelleposition nacelposition nacelpos nacellepos nacpos nacelledirection nacelledir nacdirection nacdir "
                + "wnacdir wnacdirection wnacposition wnacpos ndir nacelleangle nacelleorientation nacelleheading nacelleazimuth "
                + "yawposition yawpos scyawpos yawangle yawang yawdirection yawheading ywang wyawposi wyawposition wyawangle "
                + "wyawang wyawdirection ya gondelposition gondelrichtung positionnacelle positiondelanacelle posiciongondola "
                + "posiciondelagondola 机舱位置 偏航位置 机舱方向 | yaw nacelle azimuth heading"
        ),
        (
            Signal.VaneDeg.AsRole(),
            "vaneposition12 vaneposition vaneangle vanedirection vanediiection wvanedir vane windvane va horwddirrel "
                + "winddirrelative winddirrel winddirectionrelative relativewinddirection relativewinddir relwinddir "
                + "relativewindangle yawerror yawerr yawmisalignment yawdeviation winddeviation offsetwinddirection wyawwdir 对风角度 "
                + "对风角 偏航误差 相对风向"
        ),
        (
            Signal.PitchDeg.AsRole(),
            "pitchangle pitch bladeanglepitchposition pitchposition pitchpos pitcpos blpthangval bladeangle bladesangle ba "
                + "pab bladeposition bladepos bladeactualvalue ptangvalbl wtpsang pitchwinkel blattwinkel angulopitch "
                + "angulodepitch 桨距角 桨叶角度 叶片角度 变桨角度"
        ),
        (
            Signal.RotorRpm.AsRole(),
            "rotorspeed rotorrpm rtrrpm rotorspd rtrspd wrotspd wrotspeed wrotrpm rotspd rotspeed rotorrotationspeed "
                + "mainsrpm mainshaftspeed mainshaftrpm rs rotordrehzahl vitesserotor vitessedurotor velocidadrotor "
                + "velocidaddelrotor 叶轮转速 风轮转速 主轴转速 | rotor rotation drehzahl hubspeed hubspd hubrpm"
        ),
        (
            Signal.TemperatureC.AsRole(),
            "ambienttemperature ambienttemp ambtemp ambtemperature ambietmp envtmp outdoortemperature outdoortemp "
                + "outsidetemperature outsidetemp externaltemperature externaltemp exttemp airtemperature airtemp airtc "
                + "environmenttemperature environmentaltemperature temperatureambient tempambient tempamb temperatureoutside "
                + "tempoutside tempoutdoor tempair tamb tair ot etmp aussentemperatur außentemperatur envirtemp envtemp "
                + "environmenttemp environmenttmp atmospherictemperature ambienttemperatue extmp exltmp umgebungstemperatur "
                + "temperatureexterieure temperaturaambiente temperaturaexterior 环境温度 室外温度 舱外温度 | temperature temp tmp temperatur "
                + "temperatura t analog"
        ),
        (
            Signal.PressureHpa.AsRole(),
            "airpressure ambientpressure ambpressure atmosphericpressure barometricpressure surfacepressure envpres "
                + "luftdruck pressionatmospherique barometer baro metalt1press 气压 | pressure pres press ps bp p analog"
        ),
        (
            Signal.HumidityPct.AsRole(),
            "relativehumidity relhumidity airhumidity ambienthumidity envhum rh luftfeuchtigkeit luftfeuchte metalt1hum | "
                + "humidity hum analog"
        ),
        // A set point is left out: many controllers move it with the wind, which would make every hour look curtailed.
        (Signal.PowerLimitKw.AsRole(), "powerlimit activepowerlimit realpowerlimit externalpowerlimit powerlimitation curtailmentlimit"),
        (Signal.YawCount.AsRole(), "yawcount yawmoves"),
        (
            Role.Time,
            "time timestamp datetime dateandtime dttimestamp pctimestamp dttm ttimestamp tstamp tmstamp datetimestamp "
                + "zeitstempel datumzeit datumuhrzeit zeitpunkt zeit uhrzeit horodatage horodate dateheure dateetheure heure "
                + "fechahora fechayhora datahora hora tid tijd timeofday rectime 时间 统计时间 | ts dt t epoch unix utc stamp start end "
                + "period interval"
        ),
        (Role.Date, "date datum fecha dato tarih 日期 | data"),
        (Role.Cycle, "cycle cycles | step timestep elapsed seconds"),
        (Role.DayOfYear, "doy dayofyear julianday"),
        (Role.Year, "year yr yyyy jahr"),
        (Role.Month, "month mo monat | mm"),
        (Role.Day, "day dy dd | tag"),
        (Role.Hour, "hour hr hh stunde"),
        (Role.Minute, "minute | min mn mi"),
        (Role.Second, "second | sec ss"),
        (
            Role.Turbine,
            "turbine windturbine turb wtg wec wea wt aerogenerador aerogerador eolienne turbina anlage asset station wtid "
                + "windnumber turbin 风机 机组 | alternativetitle instance 设备 device machine unit system title name id"
        ),
        (Role.Farm, "farm windfarm windpark | park site plant project"),
    ];

    /// <summary>Words that leave a signal what it is.</summary>
    public static IReadOnlySet<string> Neutral { get; } =
        Set(
            "avg ave ava av mean average averaged mittel mittelwert moy moyenne media medio value val raw actual measured "
                + "measurement instant instantaneous turbine windturbine wtg wec wea nacelle nac hub hubheight height at in of the "
                + "scada wtc wmet wnac wtur wrot amb ambient horizontal hor abs absolute true lv grid grd prod generated produced "
                + "output electrical electric elec ac net blds blade blades data values signals metrics telemetry payload "
                + "measurements fields readings including cable twisting wgdc trigri wgen moyen 平均 平均值 实时 实际 瞬时 瞬时值 风机 机组 号 机舱 网侧 "
                + "电网 绝对 轮毂"
        );

    /// <summary>Words that mark a second-best source of a signal.</summary>
    public static IReadOnlySet<string> SecondBest { get; } =
        Set("mast met metmast lidar sodar sensor generator gen corrected calibrated cal filtered endvalue last total 变流器 发电机");

    public static IReadOnlySet<string> Deviation { get; } =
        Set("std stdev stddev sd sdv sdev standarddeviation stddeviation sigma dev 标准差");

    /// <summary>Words that make a column another quantity than the one that it resembles.</summary>
    public static IReadOnlySet<string> LookAlike { get; } =
        Set(
            "min minimum max maximum peak gust std stdev stddev sd sdv sdev deviation sigma var variance median count "
                + "counter sum cum cumulative accumulated delta diff theoretical theoretic theory potential possible psble "
                + "available expected estimated est predicted forecast model curve rated nominal reactive react re apparent factor "
                + "coefficient cp density adjusted normalized normalised norm setpoint set ref reference limit demand target kvar "
                + "kva kwh mwh wh mvar pu pct energy loss lost consumption aux auxiliary phase rotor stator converter motor pump "
                + "fan heater supply gear gearbox bearing oil hydraulic cabinet battery inside internal status flag quality alarm "
                + "error vertical shear turbulence ti lag term range latest offset dew bft beaufort avail theo theor exp pred pot "
                + "poss lim sp cap capacity import consumed deficit reserve budget simulated reactiva reativa reattiva teorica "
                + "theorique theoretische aparente apparente disponible potencial potentielle mogliche verfugbare soll consigne "
                + "consigna theory producible maxima minima reaktif 无功 视在 理论 可用 预测 额定 设定 给定 变桨 偏航 电机 限 因数 最大 最小 标准差 累计 全场"
        );

    /// <summary>Electrical phases, which are look-alikes except as the whole name of a turbine in row L.</summary>
    public static IReadOnlySet<string> Phases { get; } = Set("l1 l2 l3");

    /// <summary>Words for the whole site, which are look-alikes except in a turbine's name such as "Hill Farm T01".</summary>
    public static IReadOnlySet<string> Site { get; } = Set("farm park plant");

    /// <summary>Parts of a turbine. A generator's speed is not the wind's, and a nacelle's temperature is not the air's.</summary>
    public static IReadOnlySet<string> Parts { get; } =
        Set("nacelle nac wnac hub generator gen wgen grid grd wgdc blade blades blds rotor wrot turbine 机舱 轮毂 发电机 变流器");

    /// <summary>Words that leave only one signal what it is.</summary>
    public static ILookup<Role, string> Beside { get; } =
        new[]
        {
            (Signal: Signal.PitchDeg, Words: "a b c angle rotor 变桨"),
            (Signal: Signal.RotorRpm, Words: "rotor igr 传动链"),
            (Signal: Signal.VaneDeg, Words: "sec second seconds wyaw 偏航系统"),
            (Signal: Signal.NacellePositionDeg, Words: "ltd wyaw 偏航系统"),
        }
            .SelectMany(entry => Set(entry.Words), (entry, word) => (entry.Signal, word))
            .ToLookup(pair => pair.Signal.AsRole(), pair => pair.word);

    public static IReadOnlySet<string> AroundTime { get; } =
        Set(
            "utc gmt z local localtime lst iso unix epoch s sec ms start begin from end ending to interval period of sample "
                + "record log measurement event system server station scada number no nr index count elapsed valid"
        );

    public static IReadOnlySet<string> AroundName { get; } = Set("id name no nr number num code label identifier 编号 名称 号");

    /// <summary>Every naming word with its role and its rank, which is lower for a better word.</summary>
    public static IReadOnlyList<(string Word, Role Role, int Rank, bool Vague)> All { get; } =
    [
        .. from entry in ByRole
        let words = entry.Words.Split(' ')
        let bar = Array.IndexOf(words, "|")
        from word in words.Index()
        where word.Index != bar
        select (word.Item, entry.Role, word.Index, bar >= 0 && word.Index > bar),
    ];

    /// <summary>From each of a row's words to its meaning.</summary>
    public static Dictionary<string, T> Table<T>(params (T Meaning, string Words)[] rows) =>
        rows.SelectMany(row => row.Words.Split(' '), (row, word) => (word, row.Meaning)).ToDictionary();

    public static HashSet<string> Set(string words) => [.. words.Split(' ')];
}
