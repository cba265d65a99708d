[assembly: AssemblyFixture(typeof(TrafficPlatform.Platform.Tests.SharedServer))]
