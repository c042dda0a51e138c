using System.Runtime.InteropServices;
using Noma.Cli;
using Noma.Cli.Host;

var signals = new StopSignals(TimeProvider.System);
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signals.Handle);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signals.Handle);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signals.Handle);

// SIGXFSZ would end the process with its temporary files in place. Without it, the write fails and is reported.
using PosixSignalRegistration? tooLarge = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true);
OutputWatch.Start(signals.BreakPipe);
int code = Tool.Run(args, new(Console.Out, Console.Error, Console.OpenStandardInput, !Console.IsOutputRedirected, !Console.IsErrorRedirected, signals.Token));

// 141 is what a shell reports for a program that SIGPIPE ends.
return code == Tool.Interrupted && signals.IsPipeBroken ? 141 : code;
