using System.Reflection;
using System.Runtime.CompilerServices;

namespace Longevity.Cli.Tests;

/// <summary>
/// Every option of the C# API: each optional parameter, as in <c>Type.Method.parameter</c> and once for each overload,
/// and each property of a record that is passed in, as in <c>Type.Property</c>.
/// </summary>
internal static class ApiOptions
{
    private const BindingFlags Own =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] Types =
        [.. typeof(Pricer).Assembly.GetExportedTypes().Where(type => type.Namespace == "Longevity")];

    public static IEnumerable<string> All =>
        Passed().SelectMany(Settable).Select(property => $"{property.DeclaringType!.Name}.{property.Name}").Concat(
            from call in Calls()
            from parameter in call.GetParameters()
            where parameter.IsOptional
            select $"{call.DeclaringType!.Name}.{(call.IsConstructor ? "new" : call.Name)}.{parameter.Name}");

    /// <summary>A record's constructor only sets its properties, and an exception's takes no options.</summary>
    private static IEnumerable<MethodBase> Calls() => Types.Where(type => !type.IsSubclassOf(typeof(Exception)))
        .SelectMany(type => type.GetMethods(Own)
            .Where(method => !method.IsSpecialName && !method.IsDefined(typeof(CompilerGeneratedAttribute)))
            .Concat<MethodBase>(Settable(type).Any() ? [] : type.GetConstructors()));

    private static IEnumerable<PropertyInfo> Settable(Type type) =>
        type.GetProperties(Own).Where(property => property.GetSetMethod() is not null);

    /// <summary>The types that calls take, or that start empty as a study does, and those that they hold.</summary>
    private static HashSet<Type> Passed()
    {
        HashSet<Type> found = [];
        void Add(Type type)
        {
            var held = Types.Contains(type) && found.Add(type) ? Settable(type).Select(each => each.PropertyType) : [];
            Array.ForEach([.. held, .. type.GenericTypeArguments], Add);
        }

        var parameters = Calls().SelectMany(call => call.GetParameters()).Select(each => each.ParameterType);
        Array.ForEach([.. parameters, .. Types.Where(type => type.GetConstructor([]) is not null)], Add);
        return found;
    }
}
