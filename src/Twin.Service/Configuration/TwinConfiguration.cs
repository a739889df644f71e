using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Twin.Core;
using Twin.Scada;
using Twin.Scada.Files;
using Twin.Service.Settings;

namespace Twin.Service.Configuration;

/// <summary>The checked configuration: the file, then <c>TWIN_Section__Key</c> variables, then flags, each over the one before.</summary>
internal sealed record TwinConfiguration(ServiceSettings Service, FleetSettings Fleet)
{
    private const string VariablePrefix = "TWIN_";

    /// <summary>Reads the same file again, with the same variables and flags.</summary>
    public required Func<TwinConfiguration> LoadAgain { get; init; }

    /// <summary>The values behind <see cref="Service"/> by key, as they were given.</summary>
    private Dictionary<string, string?> ServiceValues { get; init; } = [];

    /// <summary>The keys outside the sections about turbines whose values differ between the two.</summary>
    public List<string> ServiceKeysChangedIn(TwinConfiguration other) =>
        [
            .. ServiceValues
                .Keys.Union(other.ServiceValues.Keys, StringComparer.OrdinalIgnoreCase)
                .Where(key => ServiceValues.GetValueOrDefault(key) != other.ServiceValues.GetValueOrDefault(key))
                .Order(StringComparer.Ordinal),
        ];

    /// <param name="flags">Values by key, such as Mqtt:Url. Null values are left out.</param>
    /// <param name="fallbacks">Values by key that lie below the file.</param>
    /// <param name="use">The parts that are checked. The caller must read no other.</param>
    /// <exception cref="InputException">Lists every error with its key.</exception>
    public static TwinConfiguration Load(
        string? path,
        IReadOnlyDictionary<string, string?>? flags = null,
        IReadOnlyDictionary<string, string?>? fallbacks = null,
        SettingUse use = SettingUse.All
    )
    {
        var file = path is null ? new ConfigurationBuilder().Build() : ReadFile(path);
        var root = new ConfigurationBuilder()
            .AddInMemoryCollection(fallbacks ?? new Dictionary<string, string?>())
            .AddConfiguration(file)
            .AddInMemoryCollection(Variables())
            .AddInMemoryCollection(flags?.Where(flag => flag.Value is not null) ?? [])
            .Build();

        string ResolvePath(IConfigurationSection section) =>
            path is not null && file[section.Path] == section.Value
                ? Path.GetFullPath(section.Value!, Path.GetDirectoryName(Path.GetFullPath(path))!)
                : section.Value!;

        var binder = new SettingsBinder(ResolvePath);
        var configuration = new TwinConfiguration(
            binder.Bind(root, new ServiceSettings(), "Defaults", "Farms"),
            new FleetSettings(root, binder, ResolvePath)
        )
        {
            LoadAgain = () => Load(path, flags, fallbacks, use),
            ServiceValues = root.AsEnumerable()
                .Where(pair => pair.Value is not null && pair.Key.Split(':')[0].ToUpperInvariant() is not ("DEFAULTS" or "FARMS"))
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
        };
        binder.Errors.RemoveAll(error => !use.Covers(error.Key));
        if (binder.Errors.Count > 0)
        {
            var lines = binder.Errors.Select(error => SafeText.ForTerminal($"  {error.Key}: {error.Problem}"));
            throw new InputException(
                $"The configuration has {(binder.Errors.Count == 1 ? "an error" : $"{binder.Errors.Count} errors")}:\n"
                    + string.Join('\n', lines)
            );
        }

        return configuration;
    }

    // A variable with no double underscore, such as TWIN_TEST_DATA, belongs to someone else unless it is the one top-level key.
    private static IEnumerable<KeyValuePair<string, string?>> Variables() =>
        new ConfigurationBuilder()
            .AddEnvironmentVariables(VariablePrefix)
            .Build()
            .AsEnumerable()
            .Where(variable =>
                variable.Value is not null
                && (
                    variable.Key.Contains(':', StringComparison.Ordinal)
                    || variable.Key.Equals(nameof(ServiceSettings.LogLevel), StringComparison.OrdinalIgnoreCase)
                )
            );

    private static IConfigurationRoot ReadFile(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"The configuration file {path} does not exist.");
        }

        // A save that failed would otherwise have every turbine recomputed with the defaults.
        var text = TextFile.ReadAll(path);
        InputGuard.Require(
            !string.IsNullOrWhiteSpace(text),
            $"The configuration file {path} is empty. For the defaults, write {{}} in it."
        );
        try
        {
            return new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(CaseClashes.KeptApart(text)))).Build();
        }
        catch (JsonException error)
        {
            // The parser's own message can quote the text, which may be a secret.
            var line = text.Split('\n').ElementAtOrDefault((int)(error.LineNumber ?? 0)) ?? "";
            var hint =
                line.AsSpan().ContainsAny("“”„") ? " Replace the curly quotes with straight ones."
                : line.Contains('\\', StringComparison.Ordinal) ? " Write each backslash twice, or use / in paths."
                : " Look for a missing comma, quote or bracket there or on the line before.";
            throw new InputException(
                $"{path} is not valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.{hint}",
                error
            );
        }
        catch (FormatException error)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }
}
