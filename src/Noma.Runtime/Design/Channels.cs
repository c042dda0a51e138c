using System.Numerics;

namespace Noma;

/// <summary>Both users' channels and power limits, reduced to what the design maths needs.</summary>
internal readonly struct Channels
{
    public readonly Uplink One;
    public readonly Uplink Two;

    [MethodImpl(AggressiveInlining)]
    public Channels(in DesignConstants constants, Complex h1, Complex h2, double power1, double power2)
    {
        One = new(constants.Weight1, h1, power1);
        Two = new(constants.Weight2, h2, power2);
    }

    public bool AreUsable
    {
        [MethodImpl(AggressiveInlining)]
        get => One.IsUsable && Two.IsUsable;
    }

    /// <summary>Checks the arguments of the maths for sizes that are not compiled.</summary>
    public static Channels Checked(Split split, Complex h1, Complex h2, double power1, double power2)
    {
        Require.Sizes(split);
        var channels = new Channels(DesignConstants.For(split), h1, h2, power1, power2);
        channels.Check();
        return channels;
    }

    /// <summary>Computes |h|, without a slow hypotenuse unless the square leaves the range of double.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Magnitude(Complex h)
    {
        double squared = (h.Real * h.Real) + (h.Imaginary * h.Imaginary);
        return squared is > 1e-290 and < 1e290 ? Math.Sqrt(squared) : double.Hypot(h.Real, h.Imaginary);
    }

    /// <summary>Checks a received gain, and gives 0 for that of a silent user.</summary>
    public static Complex CheckedGain(int levels, Complex gain, [CallerArgumentExpression(nameof(gain))] string name = "")
    {
        Require.That(levels == 1 || Magnitude(gain) <= Require.MaxDistance, name, "The gain must be finite, with a magnitude of at most 1e37.");
        return levels == 1 ? 0 : gain;
    }

    /// <summary>Throws for the first argument that is not usable.</summary>
    public void Check()
    {
        One.Check("h1", "power1");
        Two.Check("h2", "power2");
    }

    /// <summary>One user's channel and power limit.</summary>
    internal readonly struct Uplink
    {
        private const double LargestPower = 1e60;

        private readonly Complex _channel;
        private readonly double _magnitude;
        private readonly double _power;

        [MethodImpl(AggressiveInlining)]
        public Uplink(double unitWeight, Complex channel, double power)
        {
            bool silent = unitWeight == 0;

            // Not Complex.One: under NativeAOT, reading it runs a static constructor, which takes a lock.
            _channel = silent ? 1 : channel;
            _magnitude = silent ? 1 : Magnitude(channel);
            _power = silent ? 1 : power;
            FullWeight = unitWeight * Math.Sqrt(_power);
        }

        /// <summary>Gets the weight at full power, which is 0 for a silent user.</summary>
        public double FullWeight { get; }

        /// <summary>Gets the received step at full power, the paper's h̃. A silent user limits nothing, so it is infinite.</summary>
        public double Reach
        {
            [MethodImpl(AggressiveInlining)]
            get => FullWeight == 0 ? double.PositiveInfinity : FullWeight * _magnitude;
        }

        public bool IsUsable
        {
            [MethodImpl(AggressiveInlining)]
            get => Require.IsPositive(_magnitude) && _power is > 0 and <= LargestPower;
        }

        /// <summary>Finds the weight that arrives as a step. Rounding never takes it past full power.</summary>
        [MethodImpl(AggressiveInlining)]
        public double Weight(double step) => double.MinNative(step / _magnitude, FullWeight);

        /// <summary>Finds the step at which a weight arrives.</summary>
        public double Step(double weight) => weight * _magnitude;

        /// <summary>Turns a weight against the channel's phase.</summary>
        [MethodImpl(AggressiveInlining)]
        public Complex Precoder(double weight) => new(weight * (_channel.Real / _magnitude), 0 - (weight * (_channel.Imaginary / _magnitude)));

        public void Check(string channelName, string powerName)
        {
            Require.That(Require.IsPositive(_magnitude), channelName, "The channel of a user who is not silent must be finite and not zero.");
            Require.That(IsUsable, powerName, "The power of a user who is not silent must be positive and at most 1e60.");
        }
    }
}
