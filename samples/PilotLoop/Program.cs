// The whole loop of a real link: pilots, estimate, stepped design, data and soft decisions. The channel moves on between
// the estimate and the data, so the sum misses its design and the base station measures it again.
using System.Numerics;
using Noma;
using Samples;

const int PilotCount = 256;
const int Symbols = 4000;
const double NoiseVariance = 3e-4;

var air = new Air(seed: 1);
(Complex h1, Complex h2) = (new(0.8, 0.3), new(0.2, -0.35));
(Iq[] pilots1, Iq[] pilots2) = (new Iq[PilotCount], new Iq[PilotCount]);
Pilots.Orthogonal(pilots1, pilots2);

// 1. Both users send pilots as they are, which measures the channels.
GainEstimate channels = Pilots.Estimate(Receive(pilots1, pilots2), pilots1, pilots2);
Console.WriteLine($"Channels: {channels.Gain1:F3} and {channels.Gain2:F3}, N0 = {channels.NoiseVariance:0.0e+0}");

// 2. The base station picks each user's back-off in steps of 1 dB.
SteppedLink<Uplink> link = Uplink.DesignStepped(channels.Gain1, channels.Gain2, stepDb: 1);
Link<Uplink> ideal = Uplink.Design(channels.Gain1, channels.Gain2);
Console.WriteLine($"Back-off: {link.Steps1} and {link.Steps2} dB, distance {link.Distance:F4} (exact power would give {ideal.Distance:F4})");

// 3. User 2 drifts by 12°. Pilots through the precoders then measure the gains that the data will see.
h2 *= Complex.FromPolarCoordinates(1, double.DegreesToRadians(12));
GainEstimate gains = Pilots.Estimate(Receive(Precode(pilots1, link.Precoder1), Precode(pilots2, link.Precoder2)), pilots1, pilots2);
var joint = new JointReceiver<Uplink>(gains.Gain1, gains.Gain2);
Console.WriteLine($"Distance left: {ideal.Receiver.Margin(gains.Gain1, gains.Gain2):F4} for the quantizer, {joint.MinimumDistance():F4} for the joint receiver");

// 4. Data, and soft decisions from the receiver that was designed and from the one that was measured.
(byte[] sent1, byte[] sent2) = (air.Bytes(link.Split.ByteCount(User.One, Symbols)), air.Bytes(link.Split.ByteCount(User.Two, Symbols)));
(Iq[] x1, Iq[] x2) = (new Iq[Symbols], new Iq[Symbols]);
link.Transmitter1.Modulate(sent1, x1);
link.Transmitter2.Modulate(sent2, x2);
Iq[] y = Receive(x1, x2);
return Decode("designed", link.Receiver) > Decode("measured", joint) ? 0 : 1;

int Decode(string name, JointReceiver<Uplink> receiver)
{
    (float[] llr1, float[] llr2) = (new float[8 * sent1.Length], new float[8 * sent2.Length]);
    receiver.Demap(y, gains.NoiseVariance, llr1, llr2);
    int errors = WrongSigns(llr1, sent1) + WrongSigns(llr2, sent2);
    Console.WriteLine($"With the {name} gains: EVM {receiver.Evm(y):P1}, {errors} of {llr1.Length + llr2.Length} LLRs have the wrong sign");
    return errors;
}

Iq[] Receive(Iq[] one, Iq[] two) => air.Receive(_ => h1, one, _ => h2, two, NoiseVariance);

static Iq[] Precode(Iq[] pilots, Complex precoder) => Array.ConvertAll(pilots, pilot => (Iq)(precoder * pilot));

static int WrongSigns(float[] llrs, byte[] sent) => llrs.Zip(Air.Unpacked(sent)).Count(pair => pair.First < 0 != (pair.Second == 1));

[NomaPair(4, 4)]
internal readonly partial struct Uplink;
