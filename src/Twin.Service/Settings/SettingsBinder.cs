using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using Microsoft.Extensions.Configuration;
using Twin.Core.Telemetry;
using Twin.Scada.Times;

namespace Twin.Service.Settings;

/// <summary>Settings with rules that span several keys. A key is given relative to their own section.</summary>
internal interface ICheckedSettings
{
    IEnumerable<(string Key, string Problem)> Check();
}

/// <summary>Marks a path that, when a file gives it, is relative to that file's folder.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FilePathAttribute : Attribute;

/// <summary>
/// Lays a configuration section over a settings record. The framework's binder stops at the first bad value, quotes it
/// even if it is a secret, and appends to lists; this one gathers every error under its key and replaces lists whole.
/// </summary>
/// <param name="resolvePath">Makes the path under a key absolute.</param>
internal sealed class SettingsBinder(Func<IConfigurationSection, string> resolvePath)
{
    public List<(string Key, string Problem)> Errors { get; } = [];

    /// <param name="others">Keys of the section that the caller reads itself.</param>
    public T Bind<T>(IConfiguration section, T defaults, params string[] others)
        where T : class => (T)BindRecord(section, defaults, others);

    /// <summary>The children of a section that must be an object.</summary>
    public IEnumerable<IConfigurationSection> Members(IConfiguration section)
    {
        if (section is IConfigurationSection { Value.Length: > 0 } scalar)
        {
            Errors.Add((scalar.Path, "must be an object in { }."));
        }

        return section.GetChildren();
    }

    private object BindRecord(IConfiguration section, object defaults, string[] others)
    {
        var type = defaults.GetType();
        var result = type.GetMethod("<Clone>$")!.Invoke(defaults, null)!;
        var properties = type.GetProperties()
            .Where(property => property.SetMethod is { IsPublic: true })
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
        var errorsBefore = Errors.Count;
        foreach (var child in Members(section).Where(child => !others.Contains(child.Key, StringComparer.OrdinalIgnoreCase)))
        {
            if (properties.TryGetValue(child.Key, out var property))
            {
                property.SetValue(result, BindValue(child, property.PropertyType, property.GetValue(result), property));
            }
            else
            {
                Errors.Add((child.Path, Spelling.Unknown(child.Key, "a setting", [.. properties.Keys, .. others])));
            }
        }

        var prefix = section is IConfigurationSection named ? named.Path + ":" : "";
        var found = (result as ICheckedSettings)?.Check().Select(error => (Key: prefix + error.Key, error.Problem)).ToList() ?? [];
        Errors.AddRange([
            .. found.Where(error =>
                !Errors.Skip(errorsBefore).Any(known => known.Key.Equals(error.Key, StringComparison.OrdinalIgnoreCase))
            ),
        ]);
        return result;
    }

    private object? BindValue(IConfigurationSection section, Type type, object? current, PropertyInfo property)
    {
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (generic == typeof(IReadOnlyList<>))
        {
            // One value stands for a list of one, which is all that a single environment variable can give.
            List<IConfigurationSection> sections = section.Value is { Length: > 0 } ? [section] : [.. section.GetChildren()];
            var items = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(type.GenericTypeArguments))!;
            foreach (var item in sections)
            {
                if (item != section && !item.Key.All(char.IsAsciiDigit))
                {
                    Errors.Add((section.Path, "must be a list in [ ]."));
                    break;
                }

                if (BindValue(item, type.GenericTypeArguments[0], null, property) is { } value)
                {
                    items.Add(value);
                }
            }

            return items;
        }

        if (generic == typeof(IReadOnlyDictionary<,>))
        {
            var items = (IDictionary)
                Activator.CreateInstance(
                    typeof(Dictionary<,>).MakeGenericType(type.GenericTypeArguments),
                    current,
                    StringComparer.OrdinalIgnoreCase
                )!;
            foreach (var item in Members(section))
            {
                if (BindValue(item, type.GenericTypeArguments[1], items[item.Key], property) is { } value)
                {
                    items[item.Key] = value;
                }
            }

            return items;
        }

        return type.IsClass && type != typeof(string)
            ? BindRecord(section, current ?? Activator.CreateInstance(type)!, [])
            : BindScalar(section, type, current, property);
    }

    private object? BindScalar(IConfigurationSection section, Type type, object? current, PropertyInfo property)
    {
        if (section.GetChildren().Any())
        {
            Errors.Add((section.Path, "must be a single value, not an object or a list."));
            return current;
        }

        // Null and "" unset what can be unset, and otherwise leave the default.
        if (string.IsNullOrWhiteSpace(section.Value))
        {
            return new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable ? null : current;
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(string))
        {
            return property.IsDefined(typeof(FilePathAttribute)) ? resolvePath(section) : section.Value;
        }

        var text = section.Value.Trim();
        var (value, expected) = Parse(text, type);
        if (value is not null && property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value))
        {
            (value, expected) = (null, FormattableString.Invariant($"between {range.Minimum} and {range.Maximum}"));
        }

        if (value is null)
        {
            Errors.Add((section.Path, $"must be {expected}, but is '{text}'."));
        }

        return value ?? current;
    }

    private static (object? Value, string Expected) Parse(string text, Type type)
    {
        var invariant = CultureInfo.InvariantCulture;
        double? number = double.TryParse(text, NumberStyles.Float, invariant, out var parsed) && double.IsFinite(parsed) ? parsed : null;
        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            return (
                names.Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse(type, text, ignoreCase: true) : null,
                $"one of {string.Join(", ", names)}"
            );
        }

        if (type == typeof(SiteCalendar))
        {
            return (
                Zone.Find(text)?.ToCalendar(),
                "a time zone that this machine knows, such as America/Chicago, or an offset such as +01:00"
            );
        }

        if (type == typeof(DateOnly))
        {
            // Only year-first dates are taken, since 01/08/2017 is two different days.
            var isDate =
                DateTimeOffset.TryParse(text, invariant, DateTimeStyles.AssumeUniversal, out var time)
                && text.Length >= 8
                && text[..4].All(char.IsAsciiDigit);
            return (isDate ? DateOnly.FromDateTime(time.DateTime) : null, "a date such as 2017-08-01");
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => (number, "a number such as 3.5"),
            TypeCode.Int32 => (
                number is { } whole && double.IsInteger(whole) && Math.Abs(whole) <= int.MaxValue ? (int)whole : null,
                "a whole number"
            ),
            TypeCode.Boolean => (bool.TryParse(text, out var flag) ? flag : null, "true or false"),
            _ => throw new NotSupportedException($"Settings of type {type} cannot be read."),
        };
    }
}
