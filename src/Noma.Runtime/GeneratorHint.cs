using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Noma;

/// <summary>Turns the error "no definition for Design" into its cause. The compiler looks here only if the struct has no such method.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GeneratorHint
{
    private const string Hint = "The NomaCodegen generator added no Design to this struct. Mark it [NomaPair] or [NomaSumRate], and fix any NOMA error. "
        + "A project that references src/Noma.Runtime gets no generator: import NomaCodegen.Checkout.targets instead.";

    extension<T>(T)
        where T : struct
    {
        /// <summary>Never compiles.</summary>
        /// <param name="h1">User 1's channel.</param>
        /// <param name="h2">User 2's channel.</param>
        /// <param name="power1">User 1's power.</param>
        /// <param name="power2">User 2's power.</param>
        /// <returns>Nothing.</returns>
        [EditorBrowsable(EditorBrowsableState.Never)]
        [SuppressMessage("Design", "CA1000", Justification = "It must be found where the generated static method would be.")]
        [Obsolete(Hint, error: true, DiagnosticId = "NOMA101")]
        public static object Design(Complex h1, Complex h2, double power1 = 1, double power2 = 1) => throw new NotSupportedException(Hint);
    }
}
