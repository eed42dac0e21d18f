using System.Globalization;
using System.Reflection;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Declarations;

/// <summary>Turns a setting into a constructor's argument: a number, or the contents of a file.</summary>
internal sealed class ArgumentReader(TableSettings table, Terminal terminal)
{
    /// <summary>The origin, for a parameter that gives the data of a <c>Samples</c> measure; null for any other.</summary>
    public static object? StandIn(ParameterInfo parameter)
    {
        int dimension = SampledVariables(parameter).Count;
        if (dimension == 0)
        {
            return null;
        }

        var origin = new PointSet(dimension, new double[dimension]);
        return ConvertPoints(origin, parameter.ParameterType);
    }

    public object Read(Setting setting, ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => ReadDouble(setting),
            TypeCode.Int32 => ReadInt(setting),
            >= TypeCode.SByte and <= TypeCode.Decimal => ReadOtherNumber(setting, type),
            TypeCode.String => ReadString(setting),
            _ when type.Namespace == "NetTopologySuite.Geometries" => ReadShape(setting, type),
            _ => ReadPoints(setting, parameter),
        };
    }

    /// <summary>The variables of the <c>Samples</c> measure that a parameter gives the data for, if there is one.</summary>
    private static IReadOnlyList<string> SampledVariables(ParameterInfo parameter)
    {
        foreach (var attribute in parameter.Member.DeclaringType!.GetCustomAttributes<MeasureAttribute>())
        {
            if (DataMeasure.Parse(attribute.Text) is { IsSamples: true } measure && measure.Argument == parameter.Name)
            {
                return measure.Variables;
            }
        }

        return [];
    }

    private static double ReadDouble(Setting setting)
    {
        if (double.IsNaN(setting.Number))
        {
            throw setting.Fault("a number");
        }

        return setting.Number;
    }

    private static int ReadInt(Setting setting)
    {
        if (!setting.IsWhole)
        {
            throw setting.Fault("a whole number");
        }

        return (int)setting.Number;
    }

    private static object ReadOtherNumber(Setting setting, Type type)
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

    /// <summary>The points as a <see cref="PointSet"/>, or their coordinates as an array of the given type.</summary>
    private static object ConvertPoints(PointSet points, Type type)
    {
        if (type == typeof(PointSet))
        {
            return points;
        }

        double[] coordinates = points.Coordinates.ToArray();
        if (type == typeof(double[]))
        {
            return coordinates;
        }

        if (type == typeof(double[,]))
        {
            double[,] rows = new double[points.Count, points.Dimension];
            Buffer.BlockCopy(coordinates, 0, rows, 0, coordinates.Length * sizeof(double));
            return rows;
        }

        return coordinates.Chunk(points.Dimension).ToArray();
    }

    /// <summary>A declaration takes a string as the WKT of a polygon, so the name of a file stands for its shape.</summary>
    private string ReadString(Setting setting) =>
        File.Exists(setting.Value) ? ShapeFile.Read(setting.Value, terminal).AsText() : setting.Value;

    private NetTopologySuite.Geometries.Geometry ReadShape(Setting setting, Type type)
    {
        var shape = ShapeFile.Read(setting.Value, terminal);
        if (!type.IsInstanceOfType(shape))
        {
            throw setting.Fault($"a {type.Name}, not a {shape.GeometryType}");
        }

        return shape;
    }

    private object ReadPoints(Setting setting, ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        bool isArray = type == typeof(double[]) || type == typeof(double[][]) || type == typeof(double[,]);
        if (!isArray && type != typeof(PointSet))
        {
            throw new InvalidProblemException($"The parameter {setting.Name} has the type {type.Name}, which --set cannot give.");
        }

        var variables = SampledVariables(parameter);
        var points = PointReader.ReadAll(setting.Value, table with { Variables = variables, Mentioned = variables }, terminal);
        bool losesWeights = isArray && !points.Weights.IsEmpty;
        bool losesCoordinates = type == typeof(double[]) && points.Dimension != 1;
        if (losesWeights || losesCoordinates)
        {
            throw new InvalidProblemException(
                $"The parameter {setting.Name} is an array that cannot hold all the columns of {setting.Value}. Make it a PointSet.");
        }

        return ConvertPoints(points, type);
    }
}
