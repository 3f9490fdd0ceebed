// Usage: dotnet fsi BeforeFieldInit.fsx FOLDER ASSEMBLY...
//
// Copies each assembly into the folder, with the flag beforefieldinit set on each class that has no static constructor.
// The flag only says when that constructor may run, so the copy behaves the same. C# sets it and F# does not, and
// without it the ReadyToRun compiler leaves a class's generic methods, such as Array.map, to the JIT.
open System
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.Metadata.Ecma335
open System.Reflection.PortableExecutable

let withFlags (original: byte[]) =
    use image = new PEReader(new MemoryStream(original))
    let metadata = image.GetMetadataReader()
    let table = image.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset TableIndex.TypeDef
    let copy = Array.copy original

    let isStaticConstructor (method: MethodDefinitionHandle) =
        metadata.GetString(metadata.GetMethodDefinition(method).Name) = ".cctor"

    // The first row is not a class, but stands for the module. Each row starts with its flags.
    for row, handle in metadata.TypeDefinitions |> Seq.indexed |> Seq.tail do
        let definition = metadata.GetTypeDefinition handle

        if not (Seq.exists isStaticConstructor (definition.GetMethods())) then
            let flags = BitConverter.GetBytes(int (definition.Attributes ||| TypeAttributes.BeforeFieldInit))
            flags.CopyTo(copy, table + row * metadata.GetTableRowSize TableIndex.TypeDef)

    copy

let folder = fsi.CommandLineArgs[1]

for path in fsi.CommandLineArgs[2..] do
    File.WriteAllBytes(Path.Combine(folder, Path.GetFileName path), withFlags (File.ReadAllBytes path))
