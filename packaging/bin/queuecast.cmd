@echo off
rem Starts queuecast on Windows. JAVA_OPTS adds to the options of Java.
java -XX:+UseSerialGC %JAVA_OPTS% -jar "%~dp0..\lib\queuecast.jar" %*
