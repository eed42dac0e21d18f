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

    /// <summary>The arguments that have been read so far.</summary>
    private readonly Dictionary<Setting, object> arguments = [];

    public CompiledDeclaration(Type type, IReadOnlyList<Setting> settings, ArgumentReader reader)
    {
        this.type = type;
        this.settings = settings;
        this.reader = reader;

        // The compiler puts the primary constructor first. A struct may have none.
        constructor = type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).FirstOrDefault();
        parameters = constructor?.GetParameters() ?? [];
        foreach (var setting in settings)
        {
            RequireParameter(setting.Name);
        }
    }

    /// <summary>Creates the space. Files are read once, however often this is called, and from any thread.</summary>
    /// <param name="changes">Settings that replace those of the command line.</param>
    public ISpace Create(params IReadOnlyList<Setting> changes)
    {
        Setting[] changesFirst = [.. changes, .. settings];
        return Construct(parameter => Argument(parameter, changesFirst));
    }

    /// <summary>Creates the space for pruning, which ignores the measure: one point stands in for the data of <c>Samples</c>.</summary>
    public ISpace CreateWithoutData() => Construct(parameter => ArgumentReader.StandIn(parameter) ?? Argument(parameter, settings));

    private void RequireParameter(string name)
    {
        if (Array.Exists(parameters, parameter => parameter.Name == name))
        {
            return;
        }

        string known = parameters.Length == 0 ? "none" : string.Join(", ", parameters.Select(parameter => parameter.Name));
        throw new InvalidProblemException($"{type.Name} has no parameter {name}. It has {known}.");
    }

    private ISpace Construct(Converter<ParameterInfo, object?> argumentFor)
    {
        if (constructor is null)
        {
            return (ISpace)Activator.CreateInstance(type)!;
        }

        object?[] values = Array.ConvertAll(parameters, argumentFor);
        return (ISpace)constructor.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, values, culture: null);
    }

    private object? Argument(ParameterInfo parameter, IReadOnlyList<Setting> given)
    {
        string name = parameter.Name!;
        if (given.FirstOrDefault(each => each.Name == name) is { } setting)
        {
            return ReadOnce(setting, parameter);
        }

        if (!parameter.HasDefaultValue)
        {
            throw new InvalidProblemException($"{type.Name} needs a value for its parameter {name}. Give it with --set {name}=VALUE.");
        }

        return parameter.DefaultValue;
    }

    private object ReadOnce(Setting setting, ParameterInfo parameter)
    {
        lock (arguments)
        {
            if (!arguments.TryGetValue(setting, out object? value))
            {
                value = reader.Read(setting, parameter);
                arguments.Add(setting, value);
            }

            return value;
        }
    }
}
