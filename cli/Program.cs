using TrafficPlatform.Cli;

return await TrafficCommand.RunAsync(args, new Terminal(Console.Out, Console.Error), CancellationToken.None);
