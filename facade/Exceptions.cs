namespace Longevity;

/// <summary>
/// The base of every expected failure. A null argument throws <see cref="ArgumentNullException"/> instead.
/// </summary>
public abstract class LongevityException : Exception
{
    private protected LongevityException(string message)
        : base(message)
    {
    }
}

/// <summary>The kinds of named thing in a study or a job.</summary>
public enum SubjectKind
{
    /// <summary>A projection.</summary>
    Projection,

    /// <summary>A contract.</summary>
    Contract,

    /// <summary>A pricing method.</summary>
    Method,

    /// <summary>A hedge.</summary>
    Hedge,

    /// <summary>A stress.</summary>
    Stress,

    // The kinds above have the numbers that the core gives them, so this one must stay last.

    /// <summary>A tranche of a book.</summary>
    Tranche,
}

/// <summary>One of a study's projections, contracts, methods, hedges or stresses, or a book's tranche.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Name">Its name in the study.</param>
public sealed record Subject(SubjectKind Kind, string Name);

/// <summary>An argument or a file cannot be used. The message names it, the cause and the cure.</summary>
public sealed class InvalidInputException : LongevityException
{
    /// <summary>Describes bad input.</summary>
    /// <param name="argument">The argument, key or column at fault, or null.</param>
    /// <param name="cause">What is wrong, as a clause with no full stop.</param>
    /// <param name="cure">What to do, as a clause with no full stop.</param>
    /// <param name="file">The file at fault, or null.</param>
    /// <param name="line">The line or row in that file, from 1, or null.</param>
    public InvalidInputException(string? argument, string cause, string cure, string? file = null, int? line = null)
        : base(Describe(argument, cause, cure, file, line))
    {
        (Argument, Cause, Cure, File, Line) = (argument, cause, cure, file, line);
    }

    /// <summary>The argument, key or column at fault, spelt as in the job file; null if there is none.</summary>
    public string? Argument { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Cure { get; }

    /// <summary>The file at fault; null if there is none.</summary>
    public string? File { get; }

    /// <summary>The line or row in <see cref="File"/>, from 1; null if there is none.</summary>
    public int? Line { get; }

    /// <summary>
    /// For bad input that a study met while it ran: the contract, method or hedge being valued, and then the projection
    /// that it was valued on. For a book's bad tranche, it is that tranche. Otherwise it is empty.
    /// </summary>
    public IReadOnlyList<Subject> Subjects { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>The place of the life at fault among those given to a <see cref="Book"/>, from 1; or null.</summary>
    public int? Row { get; init; }

    private static string Describe(string? argument, string cause, string cure, string? file, int? line)
    {
        var place = file is null ? ""
            : line is null ? $"{file}: "
            : FormattableString.Invariant($"{file}, line {line}: ");
        return $"{place}{(argument is null ? "" : argument + ": ")}{cause}; {cure}.";
    }
}

/// <summary>A fit or a calibration found no answer. The message says why.</summary>
public sealed class NotConvergedException : LongevityException
{
    internal NotConvergedException(string message)
        : base(message)
    {
    }
}

/// <summary>The pairing of contract, projection and method makes no sense. The message is the reason.</summary>
public sealed class UnavailableException : LongevityException
{
    internal UnavailableException(string message)
        : base(message)
    {
    }
}
