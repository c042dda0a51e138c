// Two users send transport blocks over fading OFDM channels, with a plan that is 2 ms old. It shows when control of phase stops paying.
// The argument is the number of slots for each figure.
using System.Globalization;
using CodedOfdm;

int slots = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 100;
(double Kmh, double OffsetHz)[] conditions = [(0, 0), (0, 20), (1, 0), (3, 0), (10, 0), (30, 0), (60, 0)];
double[][] table = [.. conditions.AsParallel().AsOrdered().Select(each => Array.ConvertAll(Enum.GetValues<Way>(), way => new Cell(way, each.Kmh, each.OffsetHz).Throughput(slots)))];

Console.WriteLine("Bits that each user delivers in a resource element of data\nkm/h  Offset (Hz)  Phase, quantizer  Phase, joint receiver  Power alone");
foreach (((double kmh, double offsetHz), double[] bits) in conditions.Zip(table))
{
    Console.WriteLine($"{kmh,4}{offsetHz,13}{bits[0],18:F2}{bits[1],23:F2}{bits[2],13:F2}");
}

return table[0][(int)Way.PhaseAndJointReceiver] > table[0][(int)Way.PowerAlone] ? 0 : 1;
