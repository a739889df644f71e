namespace Twin.Scada.Vocabulary;

/// <summary>What a word of a temperature's name says. The words of a channel's name stand in this order.</summary>
internal enum WordKind
{
    /// <summary>A large part, such as the gearbox.</summary>
    Part,

    /// <summary>Something within one, or that stands alone, such as a bearing.</summary>
    Thing,

    /// <summary>Tells like things apart, and means nothing alone.</summary>
    Place,
    Temperature,
    Neutral,
}

/// <summary>The words in the names of component temperatures, in lower case without spaces or punctuation.</summary>
internal static class ChannelWords
{
    public const int LongestWord = 24;

    // Each entry is a word of Twin's names, a colon, and its other spellings.
    private const string Parts =
        "gear:gearbox gbx gbox gb gears getriebe multiplicateur multiplicadora multiplicador 齿轮箱 齿箱; "
        + "generator:gen gn gene wgen generatrice generador alternator 发电机; "
        + "transformer:trafo traf trf wtrf xfmr transformator transformateur transformador 变压器; "
        + "converter:conv cnv wcnv inverter inv umrichter wechselrichter convertisseur convertidor 变流器 变频器; "
        + "hydraulic:hyd hydr hydraulics hydraulik hydraulique 液压 液压站; main:haupt principal 主; "
        + "nacelle:nac nacel wnac gondel maschinenhaus gondola 机舱; hub:nabe moyeu buje 轮毂; spinner:spin; "
        + "tower:turm wtow 塔底 塔筒; pitch:变桨; yaw:azimut 偏航; controller:cont ctrl control steuerung; grid:grd netz; "
        + "rectifier:gleichrichter; blade:blatt";

    private const string Things =
        "rotor:rtr rot 转子; stator:sta stt stat estator 定子; winding:windings wicklung wicklungs bobinage devanado 绕组; "
        + "hss:hs highspeed 高速 高速轴; ims:intermediate intermediatespeed 中速轴; lss:lowspeed 低速 低速轴; planet:planetary planeten; "
        + "shaft:shf welle; bearing:bear bearings brg brng lager palier roulement rodamiento cojinete 轴承; "
        + "oil:ol oel huile aceite 油; sump:sumpf wanne pan 油池; slip_ring:slipring schleifring 滑环; "
        + "coolant:water wtr coolingwater kuhlwasser kuehlwasser wasser 冷却水; cooler:cooling cool kuhler; brake:bremse; "
        + "cabinet:cab schaltschrank schrank panel 柜 控制柜; top_box:topbox; motor:电机; battery:batterie akku 电池; busbar; "
        + "choke:chokcoil chokecoil drossel reactor; igbt; cpu; heat_sink:heatsink kuhlkorper; carrier:trager; capacitor; vcp";

    private const string Places =
        "inlet:in input einlass eintritt zulauf vorlauf 入口; outlet:out auslass austritt rucklauf 出口; "
        + "front:vorne vorn avant 前 前端; rear:back hinten arriere 后 后端; de:driveend driveside ds 驱动端; "
        + "nde:nondriveend nondriveside nds 非驱动端; rotor_end:rotorend rotorside rotorseitig; "
        + "generator_end:generatorend generatorside genend genside generatorseitig; top:oben; bottom:base ground unten; "
        + "middle:mid; upwind; downwind; inner; outer; left; right; hv; lv; cell:room raum; core; fan:lufter; filter; tank; "
        + "air:luft; axis:achse; phase:ph; sys:system; a; b; c; u; v; w; l";

    private const string Temperature = "temperature temperatures temp temps tmp temperatur temperaturen temperatura 温度 温";

    private const string Neutral =
        "avg ave av mean average mittel mittelwert moy moyenne media value val actual measured the of wtc wtrm trm wtur wrot "
        + "turbine scada sensor internal intl inside interior innen data values signals metrics telemetry payload measurements "
        + "fields readings mag instmag 平均 平均值";

    /// <summary>Whole names that are no words: ENGIE's, and those that Siemens cuts to eight letters.</summary>
    private const string Codes =
        "generator_bearing_1:db1t; generator_bearing_2:db2t; stator:dst; gear_bearing_1:gb1t; gear_bearing_2:gb2t; "
        + "gear_inlet:git; gear_oil:gost geoiltmp; main_bearing:rbt mainbtmp; nacelle:yt; hub:rt; "
        + "generator_bearing_nde:genbegtm; generator_bearing_de:genbertm; stator_u:gen1u1tm; stator_v:gen1v1tm; "
        + "stator_w:gen1w1tm; gear_hss_bearing_generator_end:hsgentmp; gear_hss_bearing_rotor_end:hsrottmp; "
        + "gear_ims_bearing_generator_end:imsgentm; gear_ims_bearing_rotor_end:imsrottm; hydraulic_oil:hydoiltm; "
        + "converter_coolant:convwtmp; transformer_oil:trafoilt";

    public static IReadOnlyDictionary<string, (WordKind Kind, string Word)> All { get; } =
        new (WordKind Kind, string Entries)[] { (WordKind.Part, Parts), (WordKind.Thing, Things), (WordKind.Place, Places) }
            .SelectMany(group => Entries(group.Entries), (group, entry) => (entry.Spelling, (group.Kind, entry.Word)))
            .Concat(Temperature.Split(' ').Select(word => (word, (WordKind.Temperature, ""))))
            .Concat(Neutral.Split(' ').Select(word => (word, (WordKind.Neutral, ""))))
            .ToDictionary();

    public static IReadOnlyDictionary<string, string> ByCode { get; } =
        Entries(Codes).Where(entry => entry.Spelling != entry.Word).ToDictionary();

    /// <summary>Runs of words that have a usual name, each tried once in this order at the start of a name.</summary>
    public static IReadOnlyList<(string Words, string Usual)> Synonyms { get; } =
    [
        ("gear_oil_sump", "gear_oil"),
        ("gear_sump", "gear_oil"),
        ("generator_stator", "stator"),
        ("generator_winding", "stator"),
        ("generator_phase", "stator_phase"),
        ("winding", "stator"),
        ("stator_winding", "stator"),
        ("stator_phase", "stator"),
        ("rotor_bearing", "main_bearing"),
        ("main_shaft_bearing", "main_bearing"),
        ("shaft_bearing", "main_bearing"),
        ("bearing_front", "front_bearing"),
        ("bearing_rear", "rear_bearing"),
        ("hss", "gear_hss"),
        ("ims", "gear_ims"),
        ("grid_converter", "converter_grid"),
        ("nacelle_air", "nacelle"),
    ];

    /// <summary>Words that make NAME_temperature_c something other than a component's temperature.</summary>
    public static IReadOnlySet<string> NoComponent { get; } =
        Spellings.Set(
            "min minimum max maximum std stdev stddev sd sdv deviation sigma variance set setpoint sp limit target expected "
                + "delta diff dew dewpoint ambient amb outdoor outside external environment weather mast met"
        );

    private static IEnumerable<(string Spelling, string Word)> Entries(string entries) =>
        entries
            .Split("; ")
            .Select(entry => entry.Split(':', ' '))
            .SelectMany(spellings => spellings, (spellings, spelling) => (spelling, spellings[0]));
}
