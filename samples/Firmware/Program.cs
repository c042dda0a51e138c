// A link as firmware would run it: fixed buffers, 16-bit samples, no allocation and no exception after start-up.
// A loop-back stands in for the radios, and its channels change with every slot.
using System.Numerics;
using System.Runtime.CompilerServices;
using Noma;

const int Slots = 10_000;
const int StartUpSlots = 100;

var modem = default(Modem);
int sent = 0;
int wrong = 0;
long allocated = 0;
for (int slot = 0; slot < Slots; slot++)
{
    // Under the JIT, the first slots compile the kernels, which may allocate.
    allocated = slot == StartUpSlots ? GC.GetAllocatedBytesForCurrentThread() : allocated;

    // Every hundredth estimate is lost. The slot is skipped, and nothing throws.
    (double h1, double h2) = (0.5 + (slot % 7 * 0.1), slot % 100 * 0.01);
    if (Uplink.TryDesign(h1, h2, out Link<Uplink> link))
    {
        sent++;
        wrong += modem.Exchange(link, h1, h2, (uint)slot) ? 0 : 1;
    }
}

allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
Console.WriteLine("Slots sent: " + sent + ", wrong: " + wrong + ", bytes allocated: " + allocated);
return wrong == 0 && allocated == 0 ? 0 : 1;

[NomaPair(4, 4)]
internal readonly partial struct Uplink;

// Declared and never used, so it adds nothing to the binary.
[NomaPair(16, 16)]
internal readonly partial struct Spare;

internal struct Modem
{
    private const int Symbols = 240;
    private const float CountsPerUnit = 8000;

    private Payload _sent1;
    private Payload _sent2;
    private Payload _decided1;
    private Payload _decided2;
    private Samples _dac1;
    private Samples _dac2;
    private Samples _adc;

    public bool Exchange(in Link<Uplink> link, double h1, double h2, uint seed)
    {
        for (int index = 0; index < Symbols / 2; index++)
        {
            seed = BitOperations.Crc32C(seed, (byte)index);
            (_sent1[index], _sent2[index]) = ((byte)seed, (byte)(seed >> 8));
        }

        link.Transmitter1.Modulate(_sent1, _dac1, CountsPerUnit);
        link.Transmitter2.Modulate(_sent2, _dac2, CountsPerUnit);
        for (int index = 0; index < Symbols; index++)
        {
            _adc[index] = new((short)((h1 * _dac1[index].I) + (h2 * _dac2[index].I)), (short)((h1 * _dac1[index].Q) + (h2 * _dac2[index].Q)));
        }

        // The receiver is told the distance in ADC counts.
        new Receiver<Uplink>(link.Distance * CountsPerUnit, link.Coarse).Detect(_adc, _decided1, _decided2);
        return _sent1[..].SequenceEqual(_decided1) && _sent2[..].SequenceEqual(_decided2);
    }

    [InlineArray(Symbols / 2)]
    private struct Payload
    {
        private byte _first;
    }

    [InlineArray(Symbols)]
    private struct Samples
    {
        private Iq16 _first;
    }
}
