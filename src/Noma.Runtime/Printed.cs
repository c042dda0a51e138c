using System.Globalization;
using System.Numerics;

namespace Noma;

/// <summary>Writes values for <see cref="object.ToString"/>, which a debugger shows too. The text is the same in every culture.</summary>
internal static class Printed
{
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Number(Complex value) => Number(value.Real) + (value.Imaginary < 0 ? "-" : "+") + Number(Math.Abs(value.Imaginary)) + "j";
}
