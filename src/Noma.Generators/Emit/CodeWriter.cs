using System.Text;

namespace Noma.Generators.Emit;

/// <summary>Indents C#. Lines end in LF, however this generator's own source was checked out.</summary>
internal sealed class CodeWriter
{
    /// <summary>The options of a kernel that is compiled on its own, and fully optimised from the first call.</summary>
    public const string Alone = "NoInlining | AggressiveOptimization";

    /// <summary>The attributes that keep a type or a member out of coverage reports.</summary>
    public static readonly string GeneratedMark =
        $"[global::System.CodeDom.Compiler.GeneratedCode(\"NomaCodegen\", \"{typeof(CodeWriter).Assembly.GetName().Version.ToString(3)}\"), global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]";

    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;

    /// <summary>Writes one or more lines.</summary>
    public void Line(string text)
    {
        foreach (string line in text.Replace("\r", "").Split('\n'))
        {
            _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
        }

        _atBlockStart = false;
    }

    /// <summary>Writes lines after a blank one, unless they open a block.</summary>
    public void Paragraph(string text) => Line(_atBlockStart ? text : "\n" + text);

    /// <summary>Opens braces under a header. Disposing closes them.</summary>
    public Scope Block(string header, string close = "}")
    {
        Paragraph(header + "\n{");
        _depth++;
        _atBlockStart = true;
        return new(this, close);
    }

    /// <summary>Opens a kernel: a static method that the runtime's loops inline.</summary>
    public Scope Kernel(string summary, string signature, string inlining = "AggressiveInlining") => Block(Header(summary, $"public static {signature}", inlining));

    /// <summary>Opens a method that only kernels call.</summary>
    public Scope Part(string summary, string signature, string inlining = "AggressiveInlining") => Block(Header(summary, $"private static {signature}", inlining));

    /// <summary>Writes a kernel that is one expression.</summary>
    public void Expression(string summary, string signature, string body) => Paragraph($"{Header(summary, $"public static {signature}", "AggressiveInlining")} => {body};");

    /// <summary>Writes members under a heading that an editor can fold.</summary>
    public void Region(string title, Action members)
    {
        Paragraph($"#region {title}");
        members();
        Paragraph("#endregion");
    }

    public override string ToString() => _text.ToString();

    private static string Header(string summary, string signature, string inlining) =>
        $"/// <summary>{summary}</summary>\n[MethodImpl({inlining})]\n{signature}";

    internal readonly struct Scope(CodeWriter writer, string close) : IDisposable
    {
        public void Dispose()
        {
            writer._depth--;
            writer.Line(close);
        }
    }
}
