namespace Twin.Scada.Vocabulary;

/// <summary>
/// Knows the names of what is no turbine, in files and messages alike. Taken for one, a meter would double the farm's energy.
/// </summary>
internal static class OtherDevices
{
    /// <summary>The words after the bar may well be part of a turbine's name, as in "Weather Hill 2".</summary>
    private static readonly string[] Devices =
        "met mast metmast meter substation total transformer | lidar sodar weather weatherstation gridmeter grid pcc poi".Split(' ');

    /// <summary>With a number, these are taken for turbines: some farms call theirs Site1 and Site2.</summary>
    private static readonly HashSet<string> WholeSite = [.. Spellings.Site, .. Spellings.Set("site windfarm windpark")];

    private static readonly HashSet<string> Telling = [.. Spellings.Site, .. Devices.TakeWhile(word => word != "|")];

    /// <summary>Whether a whole name is that of the site, or of such a device with or without a number.</summary>
    public static bool Include(NameText name) =>
        WholeSite.Contains(name.Letters) || Devices.Contains(name.Letters.AsSpan().TrimEnd("0123456789").ToString());

    /// <summary>For a name that is only guessed to be a turbine's, where one word is enough to doubt it, as in "Main Meter".</summary>
    public static bool AreMentionedIn(NameText name) => Include(name) || name.HasWord(Telling);
}
