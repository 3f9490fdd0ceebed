using System.Runtime.CompilerServices;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>Carries results, options and functions across the border with the core.</summary>
internal static class Bridge
{
    public static T OrThrow<T>(this FSharpResult<T, Core.Problem> result) =>
        result.IsOk ? result.ResultValue : throw result.ErrorValue.ToException();

    public static T OrThrow<T>(this FSharpResult<T, Core.LocatedProblem> result) =>
        result.IsOk ? result.ResultValue : throw result.ErrorValue.ToException();

    public static LongevityException ToException(this Core.LocatedProblem located) =>
        located.Problem.ToException() switch
        {
            InvalidInputException input => new InvalidInputException(input.Argument, input.Cause, input.Cure)
            {
                Subjects = [.. located.Subjects.Select(each => new Subject((SubjectKind)each.Kind, each.Name))],
                Row = located.Row.ToNullable(),
            },
            var other => other,
        };

    public static LongevityException ToException(this Core.Problem problem) => problem switch
    {
        Core.Problem.InvalidInput input => new InvalidInputException(input.argument, input.cause, input.cure),
        Core.Problem.OutOfRange range => new InvalidInputException(
            range.argument,
            $"{range.asked} is not within the {range.available} available",
            $"choose {range.argument} in that range"),
        Core.Problem.Unavailable unavailable => new UnavailableException(unavailable.reason),
        _ => new NotConvergedException(Core.ProblemModule.describe(problem)),
    };

    public static FSharpOption<T>? ToOption<T>(this T? value)
        where T : struct => value is { } some ? FSharpOption<T>.Some(some) : null;

    public static T? ToNullable<T>(this FSharpOption<T>? option)
        where T : struct => option is null ? null : option.Value;

    /// <summary>A read-only copy.</summary>
    public static IReadOnlyList<T> Freeze<T>(this IEnumerable<T> items) => Array.AsReadOnly(items.ToArray());

    /// <summary>Rejects a null argument, and returns any other.</summary>
    public static T NotNull<T>(
        T? value, [CallerArgumentExpression(nameof(value))] string? name = null)
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>Rejects a null list or a null item, and returns a read-only copy.</summary>
    public static IReadOnlyList<T> NoNulls<T>(
        IEnumerable<T>? items, [CallerArgumentExpression(nameof(items))] string? name = null)
        where T : class => NotNull(items, name).Select(item => NotNull(item, name)).Freeze();

    /// <summary>Rejects a null name or item, and returns a read-only copy.</summary>
    public static IReadOnlyList<(string, T)> Named<T>(IEnumerable<(string Name, T Item)> items)
        where T : class => NotNull(items).Select(each => (NotNull(each.Name), NotNull(each.Item))).Freeze();

    public static FSharpList<Tuple<string, TCore>> ToCore<T, TCore>(
        this IEnumerable<(string Name, T Item)> items, Func<T, TCore> convert) =>
        ListModule.OfSeq(items.Select(each => Tuple.Create(each.Name, convert(each.Item))));

    /// <summary>The core's case for an enum's value. The cases are in the enum's order.</summary>
    public static T Choose<TEnum, T>(
        TEnum value, ReadOnlySpan<T> cases, [CallerArgumentExpression(nameof(value))] string? name = null)
        where TEnum : struct, Enum
    {
        var index = Unsafe.BitCast<TEnum, int>(value);
        return (uint)index < cases.Length ? cases[index] : throw new ArgumentOutOfRangeException(name);
    }

    /// <summary>How to run long work. With no thread count, every core is used.</summary>
    public static Core.Work Work(int? threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        var count = threads ?? Environment.ProcessorCount;
        Core.Check.whole("threads", 1, 1024, count).OrThrow();
        return new(count, cancellation, FuncConvert.FromAction<double>(done => progress?.Report(done)));
    }
}
