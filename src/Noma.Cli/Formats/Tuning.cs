namespace Noma.Cli.Formats;

/// <summary>A recording's sample rate and centre frequency in Hz, where they are known.</summary>
internal readonly record struct Tuning(double? SampleRate, double? Frequency);
