using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Options;
using Noma.Cli.Reports;
using Noma.Generators.Model;

namespace Noma.Cli.Export;

internal enum Language
{
    C,
    Csharp,
}

internal sealed partial class ExportCommand : ToolCommand
{
    private readonly Setting<Language> _language =
        new("--language", Read.Choices<Language>(), "C99 or C# 7.3. By default, that of the file's extension.", Read.Choice<Language>);
    private readonly Setting<string> _out = new("--out", "file", "Write the header or the C# file here.", Read.Path);
    private readonly Setting<string> _name = new("--name", "identifier", "The prefix in C, or the class in C#. By default, the file's name.", Identifier);
    private readonly Setting<string> _vectors = new("--vectors", "file.csv", "Also write inputs and expected outputs, for a test bench.", Read.Path);

    public ExportCommand()
        : base("export", "Write one pair's tables, modulator, detector and LLRs as C or C# that uses integers alone.", "--m1 4 --m2 2 --language c --out uplink.h") =>
        Take(Link.M1, Link.M2, _language, _out, _name, _vectors);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Split split = Link.Sizes(line);
        var pair = new Pair(int.Log2(split.M1), int.Log2(split.M2));
        if (pair.M > ExportedPair.MostLevels)
        {
            throw RefusalException.Option("--m1 and --m2", $"{split} does not fit 16 bits: a sample of its sum carries {2 * pair.Bits}. Their product must be at most {ExportedPair.MostLevels}.");
        }

        string path = _out.Of(line);
        Language language = _language.IsGiven(line) ? _language.Of(line) : Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".H" => Language.C,
            ".CS" => Language.Csharp,
            _ => throw _language.Refuse("this option is needed, unless the file's name ends in .h or .cs."),
        };
        string stem = Path.GetFileNameWithoutExtension(path).Replace('-', '_');
        string name = _name.Or(line, IsIdentifier().IsMatch(stem) ? stem : "uplink");
        if (language == Language.Csharp)
        {
            name = char.ToUpperInvariant(name[0]) + name[1..];
            name = CSharpSource.Reserves(name) ? throw _name.Refuse($"the class cannot be named {name}, because its code uses that name. Give another.") : name;
        }

        var tables = new ExportedPair(pair);
        using var files = new OutputFiles();
        _out.CreateFile(line, files)!.Write(Encoding.UTF8.GetBytes((language == Language.C ? CSource.Of(tables, name) : CSharpSource.Of(tables, name)).ReplaceLineEndings("\n")));
        _vectors.CreateFile(line, files)?.Write(Encoding.UTF8.GetBytes(Report.Csv(TestVectors.Rows(tables))));
        files.Commit();
        Report.WriteOne(
            terminal.Output, format, ("m1", pair.M1), ("m2", pair.M2), ("language", Report.NameOf(language)), ("name", name), ("min_distance", 1), ("max_distance", tables.MostDistance));
    }

    private static string Identifier(string text) =>
        IsIdentifier().IsMatch(text) ? text : throw new FormatException("an ASCII letter, and then up to 39 letters, digits or underscores");

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]{0,39}\z")]
    private static partial Regex IsIdentifier();
}
