namespace TrafficPlatform.Sumo;

/// <summary>SUMO is missing, has stopped, or answered in a way that makes no sense. The message quotes SUMO's own errors.</summary>
public sealed class SumoException(string message, Exception? cause = null) : Exception(message, cause);
