namespace Noma.Cli.Links;

/// <summary>A square QAM whose levels are the odd numbers.</summary>
internal static class Qam
{
    public static double MeanPower(int levels) => 2 * (((double)levels * levels) - 1) / 3;

    public static double Rms(int levels) => Math.Sqrt(MeanPower(levels));

    public static IEnumerable<Complex> Points(int levels) =>
        Enumerable.Range(0, levels * levels).Select(point => new Complex((2 * (point / levels)) + 1 - levels, (2 * (point % levels)) + 1 - levels));

    /// <summary>Writes a gain as the options read it.</summary>
    public static string Text(Complex value) => Invariant($"{value.Real:G3}{(value.Imaginary < 0 ? '-' : '+')}{Math.Abs(value.Imaginary):G3}j");

    public static string Name(int levels) => levels switch { 1 => "silent", 2 => "QPSK", _ => Invariant($"{levels * levels}-QAM") };
}
