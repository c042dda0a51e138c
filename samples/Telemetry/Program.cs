// Decodes a GNU Radio recording in which a 16-QAM user and a QPSK user send text at the same time.
using System.Runtime.InteropServices;
using System.Text;
using Noma;

byte[] recording = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "telemetry.sigmf-data"));
ReadOnlySpan<Iq> samples = MemoryMarshal.Cast<byte, Iq>(recording);

Link<Uplink> link = Uplink.Design(h1: new(0.9, 0.4), h2: new(-0.12, 0.21));
byte[] bits1 = new byte[link.Split.ByteCount(User.One, samples.Length)];
byte[] bits2 = new byte[link.Split.ByteCount(User.Two, samples.Length)];
link.Receiver.Detect(samples, bits1, bits2);

Console.WriteLine($"Link {link.Split}: weights {link.Weight1:F4} and {link.Weight2:F4}, distance {link.Distance:F4}, user {(int)link.Coarse} is coarse");
Console.WriteLine($"Decoded {samples.Length} samples on {Vectorization.Path}, with an EVM of {link.Receiver.Evm(samples):P1}");
Console.WriteLine();
Console.Write(Encoding.ASCII.GetString(bits1, 0, 90));
Console.Write(Encoding.ASCII.GetString(bits2, 0, 90));

[NomaPair(4, 2)] // levels per axis: 16-QAM and QPSK
internal readonly partial struct Uplink;
