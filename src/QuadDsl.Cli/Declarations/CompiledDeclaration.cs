using System.Globalization;
using System.Reflection;

namespace QuadDsl.Cli.Declarations;

/// <summary>A declared class, ready to be created for any values of its parameters.</summary>
internal sealed class CompiledDeclaration
{
    private readonly Type type;
    private readonly IReadOnlyList<Setting> settings;
    private readonly ArgumentReader reader;
    private readonly ConstructorInfo? constructor;
    private readonly ParameterInfo[] parameters;
    private readonly Dictionary<Setting, object> values = [];

    public CompiledDeclaration(Type type, IReadOnlyList<Setting> settings, ArgumentReader reader)
    {
        (this.type, this.settings, this.reader) = (type, settings, reader);

        // The compiler puts the primary constructor first. A struct may have none.
        constructor = type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).FirstOrDefault();
        parameters = constructor?.GetParameters() ?? [];
        foreach (var setting in settings)
        {
            if (!Array.Exists(parameters, parameter => parameter.Name == setting.Name))
            {
                string known = parameters is [] ? "It has none" : $"It has {string.Join(", ", parameters.Select(parameter => parameter.Name))}";
                throw new InvalidProblemException($"{type.Name} has no parameter {setting.Name}. {known}.");
            }
        }
    }

    public static Setting SettingOf(string name, double value) => new(name, value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Creates the space. Files are read once, however often this is called, and from any thread.</summary>
    /// <param name="changes">Values that replace those of the command line.</param>
    public ISpace Create(IReadOnlyDictionary<string, double>? changes = null) => Construct(Array.ConvertAll(parameters, parameter => Argument(parameter, changes)));

    /// <summary>Creates the space for pruning, which ignores the measure: one point stands in for the data of <c>Samples</c>.</summary>
    public ISpace CreateWithoutData() => Construct(Array.ConvertAll(parameters, parameter => ArgumentReader.StandIn(parameter) ?? Argument(parameter, null)));

    private ISpace Construct(object?[] arguments) =>
        (ISpace)(constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null) ?? Activator.CreateInstance(type)!);

    private object? Argument(ParameterInfo parameter, IReadOnlyDictionary<string, double>? changes)
    {
        string name = parameter.Name!;
        var setting = changes?.TryGetValue(name, out double changed) == true ? SettingOf(name, changed) : settings.FirstOrDefault(each => each.Name == name);
        if (setting is null)
        {
            return parameter.HasDefaultValue ? parameter.DefaultValue
                : throw new InvalidProblemException($"{type.Name} needs a value for its parameter {name}. Give it with --set {name}=VALUE.");
        }

        lock (values)
        {
            return values.TryGetValue(setting, out object? value) ? value : values[setting] = reader.Read(setting, parameter);
        }
    }
}
