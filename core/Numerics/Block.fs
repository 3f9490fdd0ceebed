namespace Longevity.Core

open System

/// A buffer with a row for each quantity and a column for each path, so that a row suits vector instructions.
[<Sealed>]
type internal Block(rows: int, width: int) =
    let data: float[] = Array.zeroCreate (rows * width)
    member _.Rows: int = rows
    member _.Width: int = width
    member _.Data: float[] = data
    member _.Row(row: int) : Span<float> = Span<float>(data, row * width, width)
    member _.Read(row: int) : ReadOnlySpan<float> = ReadOnlySpan<float>(data, row * width, width)

    member _.Item
        with get (row: int, path: int): float = data[row * width + path]
        and set (row: int, path: int) (value: float): unit = data[row * width + path] <- value

    /// A block of one path.
    static member OfPath(values: float[]) : Block =
        let block = Block(values.Length, 1)
        values.CopyTo(block.Data, 0)
        block
