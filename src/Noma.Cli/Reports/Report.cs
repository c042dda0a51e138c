using System.Globalization;
using System.Text;
using System.Text.Json;
using Spectre.Console;

namespace Noma.Cli.Reports;

internal enum Format
{
    Table,
    Csv,
    Json,
}

/// <summary>Rows of named values, written as a table, CSV or JSON. A value is a string, a bool, a number or null.</summary>
/// <param name="output">Where they go.</param>
/// <param name="format">The format.</param>
/// <param name="isLive">Whether CSV rows go out as they come, so that a job that is killed still leaves them.</param>
/// <param name="page">The most rows that are held. A full page goes out as a table of its own, or as the next part of the JSON.</param>
internal sealed class Report(TextWriter output, Format format, bool isLive = false, int page = int.MaxValue) : IDisposable
{
    private readonly List<(string Name, object? Value)[]> _rows = [];
    private bool _hasBegun;

    /// <summary>Writes one row alone: down the page in a table, and as an object in JSON.</summary>
    public static void WriteOne(TextWriter output, Format format, params (string Name, object? Value)[] row)
    {
        if (format == Format.Json)
        {
            output.Write(Json(row) + "\n");
            return;
        }

        WriteAll(output, format, format == Format.Csv ? [row] : row.Where(cell => cell.Value is not null).Select(cell => new (string, object?)[] { ("quantity", cell.Name), ("value", cell.Value) }));
    }

    /// <summary>Writes all the rows, or none if making one fails.</summary>
    public static void WriteAll(TextWriter output, Format format, IEnumerable<(string Name, object? Value)[]> rows)
    {
        using var report = new Report(output, format);
        report._rows.AddRange(rows);
        report.Finish();
    }

    public static string Csv(IEnumerable<(string Name, object? Value)[]> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        WriteAll(text, Format.Csv, rows);
        return text.ToString();
    }

    /// <summary>Spells a choice as on the command line and in results.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>Starts compiling the table library on another core. That takes a tenth of a second, which would come at the end.</summary>
    public static void WarmUp() => _ = Task.Run(() => WriteOne(TextWriter.Null, Format.Table, ("quantity", 1.0)));

    public void Add(params (string Name, object? Value)[] row)
    {
        _rows.Add(row);
        if (_rows.Count == page || (format == Format.Csv && isLive))
        {
            WritePage();
        }
    }

    public void Finish()
    {
        WritePage();
        if (format == Format.Json)
        {
            output.Write(_hasBegun ? "\n]\n" : "[]\n");
        }

        _hasBegun = false;
    }

    /// <summary>Finishes a report that has begun to go out, so that its JSON is whole however the job ends.</summary>
    public void Dispose()
    {
        if (_hasBegun)
        {
            Finish();
        }
    }

    private static string Text(object? value, string? digits) => value switch
    {
        null or double.NaN => "",
        bool truth => truth ? "true" : "false",
        double number => (number + 0).ToString(digits is not null && number != 0 && Math.Abs(number) < 0.01 ? "0.#####e+00" : digits, CultureInfo.InvariantCulture).ToLowerInvariant(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static void WriteObject(Utf8JsonWriter json, (string Name, object? Value)[] row)
    {
        json.WriteStartObject();
        foreach ((string name, object? value) in row)
        {
            json.WritePropertyName(name);
            if (value is string text)
            {
                json.WriteStringValue(text);
            }
            else
            {
                json.WriteRawValue(value is null || (value is double number && !double.IsFinite(number)) ? "null" : Text(value, null));
            }
        }

        json.WriteEndObject();
    }

    private static string Json((string Name, object? Value)[] row)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            WriteObject(json, row);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private void WritePage()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        switch (format)
        {
            case Format.Csv:
                // Every text in a report is one of the tool's own words, with no comma or quote.
                string header = _hasBegun ? "" : string.Join(',', _rows[0].Select(cell => cell.Name)) + "\n";
                output.Write(header + string.Concat(_rows.Select(row => string.Join(',', row.Select(cell => Text(cell.Value, null))) + "\n")));
                break;
            case Format.Json:
                output.Write(((_hasBegun ? ",\n" : "[\n") + string.Join(",\n", _rows.Select(Json))).Replace("\n", "\n  "));
                break;
            default:
                output.Write(_hasBegun ? output.NewLine : "");
                WriteTable();
                break;
        }

        output.Flush();
        _rows.Clear();
        _hasBegun = true;
    }

    private void WriteTable()
    {
        Table table = new Table().Border(TableBorder.Markdown);
        int[] columns = [.. Enumerable.Range(0, _rows[0].Length).Where(column => _rows.Exists(row => Cell(row[column].Value) != ""))];
        foreach (int column in columns)
        {
            table.AddColumn(new TableColumn(_rows[0][column].Name) { NoWrap = true, Alignment = _rows.TrueForAll(row => row[column].Value is string) ? Justify.Left : Justify.Right });
        }

        _rows.ForEach(row => table.AddRow(columns.Select(column => new Text(Cell(row[column].Value)))));
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors, Enrichment = new() { UseDefaultEnrichers = false } });

        // A narrow window may wrap a line, but no number is ever cut.
        console.Profile.Width = 1000;
        console.Write(table);
        output.WriteLine(text.ToString().Trim());

        static string Cell(object? value) => value is bool truth ? (truth ? "yes" : "") : Text(value, "G6");
    }
}
