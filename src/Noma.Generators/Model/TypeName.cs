using System.Globalization;

namespace Noma.Generators.Model;

/// <summary>A type as C# spells it, with what encloses it.</summary>
/// <param name="Namespace">The namespace, or null for the global one.</param>
/// <param name="Outer">The enclosing type, if any.</param>
/// <param name="Keyword">"struct", "record class" and so on.</param>
/// <param name="Name">The name, with @ before a keyword.</param>
internal sealed record TypeName(string? Namespace, TypeName? Outer, string Keyword, string Name)
{
    public string FullName => Outer is not null ? $"{Outer.FullName}.{Name}" : Namespace is null ? Name : $"{Namespace}.{Name}";

    /// <summary>Gets a file name. The hash parts names that differ only in case, or in letters that a file name may not hold.</summary>
    public string FileName
    {
        get
        {
            ulong hash = FullName.Aggregate(0xCBF29CE484222325, static (fnv, letter) => unchecked((fnv ^ letter) * 0x100000001B3));
            string plain = new([.. Name.Where(static letter => letter < 128 && letter != '@').Take(60)]);
            return $"{(plain.Length > 0 ? plain : "Type")}_{hash.ToString("x16", CultureInfo.InvariantCulture)}.g.cs";
        }
    }
}
