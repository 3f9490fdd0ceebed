using System.Runtime.InteropServices;
using Longevity.Cli;

StartupProfile.Play(args is [var command, ..] ? command : "");

using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = true;
    cancellation.Cancel();

    // A step that takes no token, such as reading from a pipe, must not keep the user waiting.
    Task.Delay(TimeSpan.FromSeconds(2)).ContinueWith(_ => Environment.Exit(ExitCode.Cancelled), TaskScheduler.Default);
});

return App.Run(args, Terminal.OfProcess(cancellation.Token));
