using System.Globalization;
using System.Reflection;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Declarations;

/// <summary>Turns a setting into a constructor's argument: a number, or the contents of a file.</summary>
internal sealed class ArgumentReader(TableSettings table, Terminal terminal)
{
    public object Read(Setting setting, ParameterInfo parameter) => Type.GetTypeCode(parameter.ParameterType) switch
    {
        TypeCode.Double when double.IsNaN(setting.Number) => throw setting.Fault("a number"),
        TypeCode.Double => (object)setting.Number,
        TypeCode.Int32 => setting.IsWhole ? (int)setting.Number : throw setting.Fault("a whole number"),
        >= TypeCode.SByte and <= TypeCode.Decimal => OtherNumber(setting, parameter.ParameterType),
        TypeCode.String => File.Exists(setting.Value) ? ShapeFile.Read(setting.Value, terminal).AsText() : setting.Value,
        _ => Data(setting, parameter),
    };

    /// <summary>The origin, for a parameter that gives the data of a <c>Samples</c> measure; null for any other.</summary>
    public static object? StandIn(ParameterInfo parameter) =>
        SamplesOf(parameter)?.Variables.Count is > 0 and int dimension ? As(parameter.ParameterType, new(dimension, new double[dimension])) : null;

    /// <summary>The <c>Samples</c> measure that a parameter gives the data for, if there is one.</summary>
    private static DataMeasure? SamplesOf(ParameterInfo parameter) => parameter.Member.DeclaringType!.GetCustomAttributes<MeasureAttribute>()
        .Select(measure => DataMeasure.Parse(measure.Text))
        .FirstOrDefault(measure => measure is { IsSamples: true } && measure.Argument == parameter.Name);

    private static object OtherNumber(Setting setting, Type type)
    {
        try
        {
            return Convert.ChangeType(setting.Value, type, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw setting.Fault($"a number of type {type.Name}");
        }
    }

    private object Data(Setting setting, ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        if (type.Namespace == "NetTopologySuite.Geometries")
        {
            var shape = ShapeFile.Read(setting.Value, terminal);
            return type.IsInstanceOfType(shape) ? shape : throw setting.Fault($"a {type.Name}, not a {shape.GeometryType}");
        }

        if (type != typeof(PointSet) && type != typeof(double[]) && type != typeof(double[][]) && type != typeof(double[,]))
        {
            throw new InvalidProblemException($"The parameter {setting.Name} has the type {type.Name}, which --set cannot give.");
        }

        var variables = SamplesOf(parameter)?.Variables ?? [];
        var points = PointReader.ReadAll(setting.Value, table with { Variables = variables, Mentioned = variables }, terminal);
        return type == typeof(PointSet) || (points.Weights.IsEmpty && (type != typeof(double[]) || points.Dimension == 1))
            ? As(type, points)
            : throw new InvalidProblemException($"The parameter {setting.Name} is an array that cannot hold all the columns of {setting.Value}. Make it a PointSet.");
    }

    private static object As(Type type, PointSet points)
    {
        if (type == typeof(PointSet))
        {
            return points;
        }

        double[] coordinates = points.Coordinates.ToArray();
        if (type != typeof(double[,]))
        {
            return type == typeof(double[]) ? coordinates : coordinates.Chunk(points.Dimension).ToArray();
        }

        double[,] rows = new double[points.Count, points.Dimension];
        Buffer.BlockCopy(coordinates, 0, rows, 0, coordinates.Length * sizeof(double));
        return rows;
    }
}
